import { spawn } from "node:child_process";
import { once } from "node:events";
import { serverOptions, writeBundle } from "./build-server.mjs";
import { onStopSignal } from "./script.mjs";
import { inRoot } from "./steps.mjs";

/** Restarts the server whenever its bundle changes. Next reloads the pages by itself. */
export async function develop(args) {
  const { context } = await import("esbuild");
  let server;
  let stopping = false;

  async function stopServer() {
    if (server?.kill("SIGTERM")) await once(server, "exit");
  }

  async function onBuild({ errors, outputFiles }) {
    if (errors.length > 0) return;
    await writeBundle(outputFiles);
    const bundle = outputFiles.map((file) => file.hash).join();
    if (bundle === server?.bundle) return;
    if (server) console.log("The server's code changed. Restarting…");
    await stopServer();
    if (stopping) return;

    const env = { ...process.env, MILLRACE_WATCHED: "1" };
    server = spawn(process.execPath, [inRoot("scripts", "millrace.mjs"), ...args], { env, stdio: "inherit" });
    server.bundle = bundle;
    server.once("exit", (code) => code && !stopping && console.log("Waiting for a change before starting again…"));
  }

  const watcher = await context({
    ...serverOptions,
    plugins: [...serverOptions.plugins, { name: "restart", setup: (build) => build.onEnd(onBuild) }],
  });
  onStopSignal(async () => {
    if (stopping) return;
    stopping = true;
    await stopServer();
    process.exit(0);
  });
  await watcher.watch();
}
