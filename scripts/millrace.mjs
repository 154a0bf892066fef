#!/usr/bin/env node
// Runs before any package is installed, so nothing it imports may import one at the top level.
import { pathToFileURL } from "node:url";
import { buildKit } from "./lib/build-kit.mjs";
import { buildPages } from "./lib/build-pages.mjs";
import { buildServer, SERVER_ENTRY } from "./lib/build-server.mjs";
import { develop } from "./lib/dev.mjs";
import { generateClient } from "./lib/generate.mjs";
import { install } from "./lib/install.mjs";
import { runScript } from "./lib/script.mjs";

await runScript(async () => {
  const args = process.argv.slice(2);
  await install();
  await generateClient();

  if (args.includes("--dev") && !process.env.MILLRACE_WATCHED) return develop(args);

  await buildServer();
  await buildKit();
  process.setSourceMapsEnabled(true);
  const { main } = await import(pathToFileURL(SERVER_ENTRY).href);
  await main(args, { buildPages });
});
