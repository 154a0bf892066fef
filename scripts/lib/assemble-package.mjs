import fs from "node:fs";
import path from "node:path";
import { serverOptions } from "./build-server.mjs";
import { inRoot, withLock } from "./steps.mjs";

const PACKED = inRoot("dist", "packed");
const NOT_FOR_SERVING = /^(\.built-from|build|cache|dev|diagnostics|lock|trace.*|turbopack|types)$|\.(map|nft\.json)$/;

/** Gathers the built product in dist/packed, in a form that runs from any folder. */
export function assemblePackage() {
  return withLock("packed", async () => {
    fs.rmSync(PACKED, { recursive: true, force: true });
    const { build } = await import("esbuild");
    await build({ ...serverOptions, outdir: path.join(PACKED, "server"), write: true });
    copyPages();
  });
}

function copyPages() {
  const [built, copy] = [inRoot(".next"), path.join(PACKED, ".next")];
  // Turbopack reaches each external package by a symlink with a hashed name, and a tarball holds no symlinks.
  if (fs.existsSync(path.join(built, "node_modules"))) {
    throw new Error(
      "The pages import a package that Next does not bundle (see .next/node_modules), so cannot be packed.",
    );
  }
  fs.cpSync(built, copy, { recursive: true, filter: (file) => !NOT_FOR_SERVING.test(path.relative(built, file)) });
  fs.copyFileSync(inRoot("next.config.mjs"), path.join(PACKED, "next.config.mjs"));

  // These record where the build took place. Serving takes its paths from next.config.mjs.
  const records = ["json", "js"].map((ending) => path.join(copy, `required-server-files.${ending}`));
  const { appDir } = JSON.parse(fs.readFileSync(records[0], "utf8"));
  for (const file of records)
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll(JSON.stringify(appDir), '"."'));
}
