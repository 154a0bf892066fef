import { buildKit, buildKitTypes } from "./lib/build-kit.mjs";
import { buildPages } from "./lib/build-pages.mjs";
import { buildServer } from "./lib/build-server.mjs";
import { generateClient } from "./lib/generate.mjs";
import { install } from "./lib/install.mjs";
import { runScript } from "./lib/script.mjs";

await runScript(async () => {
  await install();
  await generateClient();
  await buildServer();
  await buildKit();
  await buildKitTypes();
  await buildPages();
});
