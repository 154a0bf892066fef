import { buildKit, buildKitTypes } from "./lib/build-kit.mjs";
import { install } from "./lib/install.mjs";
import { runScript } from "./lib/script.mjs";

await runScript(async () => {
  await install();
  await buildKit();
  await buildKitTypes();
});
