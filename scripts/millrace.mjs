#!/usr/bin/env node
// Runs before any package is installed, so nothing it imports may import one at the top level.
import { existsSync } from "node:fs";
import { answerAtOnce } from "./lib/help.mjs";
import { runScript } from "./lib/script.mjs";

const at = (file) => new URL(`../${file}`, import.meta.url);

await runScript(async () => {
  const args = process.argv.slice(2);
  const answer = answerAtOnce(args);
  if (answer) return console.log(answer);
  await (existsSync(at("src/cli/main.ts")) ? runCheckout(args) : runPackage(args));
});

async function runCheckout(args) {
  const { buildKit } = await import("./lib/build-kit.mjs");
  const { buildPages } = await import("./lib/build-pages.mjs");
  const { buildServer } = await import("./lib/build-server.mjs");
  const { develop } = await import("./lib/dev.mjs");
  const { generateClient } = await import("./lib/generate.mjs");
  const { install } = await import("./lib/install.mjs");

  await install();
  await generateClient();
  if (args[0] === "start" && args.includes("--dev") && !process.env.MILLRACE_WATCHED) return develop(args);

  await buildServer();
  await buildKit();
  await run(at("dist/main.js"), args, { buildPages });
}

/** A package comes built, and nothing is ever written into it. */
async function runPackage(args) {
  const entry = at("dist/packed/server/main.js");
  if (args.includes("--dev"))
    throw new Error("--dev needs a checkout of the source, and this is an installed package.");
  if (!existsSync(entry)) {
    throw new Error(
      "This package was installed without being built. From git, npm must be allowed to run its prepare script; " +
        'otherwise install the tarball that "npm pack" makes in a checkout.',
    );
  }
  await run(entry, args, {});
}

async function run(entry, args, hooks) {
  process.setSourceMapsEnabled(true);
  const { main } = await import(entry.href);
  await main(args, hooks);
}
