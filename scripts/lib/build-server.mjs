import fs from "node:fs";
import path from "node:path";
import { buildIfChanged, inRoot, root, withLock } from "./steps.mjs";

const SERVER_ENTRY = inRoot("dist", "main.js");
const DAY_MS = 24 * 60 * 60 * 1000;

export const esbuildOptions = {
  absWorkingDir: root,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20.19",
  logLevel: "error",
  write: false,
};

/**
 * In Node 20 an object that begins with a spread and then gains keys takes thirty times as long to make as any other,
 * and the engine makes dozens for each purchase. Spreading null first changes no value and avoids that path.
 * Dots with a space after them are GraphQL's, inside a string.
 */
const quickSpreads = {
  name: "quick-spreads",
  setup: (build) =>
    build.onLoad({ filter: /src.(flow|nodes|sdk|server).*\.ts$/ }, async ({ path: file }) => ({
      contents: (await fs.promises.readFile(file, "utf8")).replace(
        /\{(?=\s+\.\.\.(?!\s|[\w$]+,?\s*\}))/g,
        "{ ...null,",
      ),
      loader: "ts",
    })),
};

export const serverOptions = {
  ...esbuildOptions,
  plugins: [quickSpreads],
  entryPoints: ["src/cli/main.ts", "src/cli/worker-thread.ts"],
  outdir: "dist",
  splitting: true,
  sourcemap: true,
};

export async function buildServer() {
  await buildIfChanged({
    label: "Building the server",
    inputs: ["src", "scripts/lib", "package.json", "package-lock.json", "tsconfig.json"],
    output: "dist",
    async build() {
      const { build } = await import("esbuild");
      const { outputFiles } = await build(serverOptions).catch(() => {
        throw new Error("Building the server failed; the errors are above.");
      });
      await writeBundle(outputFiles);
    },
  });
}

/** Returns whether anything changed. The entry is written last, so a starting process never loads a mixed bundle. */
export async function writeBundle(files) {
  const changed = files.filter(
    (file) => !fs.existsSync(file.path) || !fs.readFileSync(file.path).equals(file.contents),
  );
  if (changed.length === 0) return false;

  await withLock("server", () => {
    const folder = path.dirname(SERVER_ENTRY);
    fs.mkdirSync(folder, { recursive: true });
    // Invalidate the build stamp: the --dev watcher also calls this, and does not write a new one.
    fs.rmSync(path.join(folder, ".built-from"), { force: true });
    const entryLast = changed.toSorted((a, b) => Number(a.path === SERVER_ENTRY) - Number(b.path === SERVER_ENTRY));
    for (const file of entryLast) {
      fs.writeFileSync(`${file.path}.new`, file.contents);
      fs.renameSync(`${file.path}.new`, file.path);
    }
    for (const old of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
      const unused = !["sdk", "packed"].includes(path.basename(old)) && !files.some((file) => file.path === old);
      if (unused && Date.now() - fs.statSync(old).mtimeMs > DAY_MS) fs.rmSync(old, { recursive: true });
    }
  });
  return true;
}
