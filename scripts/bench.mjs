import { spawn } from "node:child_process";
import { once } from "node:events";
import { generateClient } from "./lib/generate.mjs";
import { install } from "./lib/install.mjs";
import { onStopSignal, runScript } from "./lib/script.mjs";
import { root } from "./lib/steps.mjs";

await runScript(async () => {
  await install({ forTests: true });
  await generateClient();
  const bench = spawn(process.execPath, ["--import", "tsx", "bench/main.ts", ...process.argv.slice(2)], {
    cwd: root,
    stdio: "inherit",
  });
  onStopSignal((signal) => bench.kill(signal));
  const [code] = await once(bench, "exit");
  process.exit(code ?? 1);
});
