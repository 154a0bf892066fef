import { install } from "./lib/install.mjs";
import { runScript } from "./lib/script.mjs";

await runScript(() => install({ forTests: true }));
