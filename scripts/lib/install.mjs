import fs from "node:fs";
import { inRoot, runTool, withLock, withProgress } from "./steps.mjs";

const UNFINISHED = inRoot(".cache", "install-unfinished");

/** Naming any executable keeps Prisma from downloading its schema engine, which only `prisma migrate` needs. */
export const WITHOUT_SCHEMA_ENGINE = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };

/** Runs `npm ci` unless node_modules matches the lock file. `forTests` also requires the development packages. */
export async function install({ forTests = false } = {}) {
  if (isInstalled(forTests)) return;
  await withLock("install", async () => {
    if (isInstalled(forTests)) return;
    fs.writeFileSync(UNFINISHED, "");
    await withProgress("Installing packages", () =>
      runTool(
        "npm ci",
        "npm",
        ["ci", "--include=dev", "--include=optional", "--prefer-offline"],
        WITHOUT_SCHEMA_ENGINE,
      ),
    );
    fs.rmSync(UNFINISHED);
  });
}

function isInstalled(forTests) {
  const { packages } = readJson("package-lock.json");
  const matches = Object.entries(packages).every(([folder, { version, dev, optional, devOptional }]) => {
    if (!folder) return true;
    const manifest = `${folder}/package.json`;
    if (fs.existsSync(inRoot(manifest))) return readJson(manifest)?.version?.replace(/^v|\+.*$/g, "") === version;
    return optional || ((dev || devOptional) && !forTests);
  });
  return matches && !fs.existsSync(UNFINISHED);
}

function readJson(file) {
  try {
    return JSON.parse(fs.readFileSync(inRoot(file), "utf8"));
  } catch (error) {
    // A package that is being unpacked has half a manifest.
    if (file.startsWith("node_modules")) return undefined;
    throw error;
  }
}
