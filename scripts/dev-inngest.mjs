// Runs the app, reloading on change, against a local Inngest dev server.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { signalWhenOrphaned } from "./lib/processes.mjs";
import { onStopSignal, runScript } from "./lib/script.mjs";
import { inRoot } from "./lib/steps.mjs";

await runScript(async () => {
  const { INNGEST_BIN, INNGEST_PORT = "8288" } = process.env;
  const url = `http://127.0.0.1:${INNGEST_PORT}`;
  // inngest-cli downloads its binary while it installs, so it cannot be one of the project's packages.
  const [command, ...args] = INNGEST_BIN ? [INNGEST_BIN] : ["npx", "--yes", "--ignore-scripts=false", "inngest-cli@1"];
  const inngest = spawn(command, [...args, "dev", "--host", "127.0.0.1", "--port", INNGEST_PORT, "--no-discovery"], {
    env: { ...process.env, DO_NOT_TRACK: "1", LOG_LEVEL: "warn" },
    stdio: ["ignore", "ignore", "inherit"],
    detached: true,
  });
  const cannotStart = new Error(
    "The Inngest dev server stopped or could not start. Set INNGEST_BIN to an inngest binary.",
  );
  await once(inngest, "spawn").catch(() => Promise.reject(cannotStart));
  signalWhenOrphaned(inngest, "KILL", { group: true });
  console.log(`Inngest's dashboard will be at ${url}`);

  const app = spawn(process.execPath, [inRoot("scripts", "millrace.mjs"), "start", "--dev", ...process.argv.slice(2)], {
    env: { ...process.env, INNGEST_DEV: url },
    stdio: "inherit",
  });
  onStopSignal(() => app.kill("SIGTERM"));
  inngest.once("exit", () => app.kill("SIGTERM"));
  const [code] = await once(app, "exit");
  if (inngest.exitCode) throw cannotStart;
  process.exit(code ?? 1);
});
