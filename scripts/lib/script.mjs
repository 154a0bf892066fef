const SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP"];

/**
 * Runs a script's body with what every script needs: a supported Node, failures in one line, and an end when it is
 * signalled or when npm dies. `body` may call `handOverSignals` once something else will handle them.
 */
export async function runScript(body) {
  // Exiting, unlike dying by signal, ends the tools that are running.
  const exit = () => process.exit(1);
  for (const signal of SIGNALS) process.on(signal, exit);
  if (process.env.npm_lifecycle_event) endWithParent();

  try {
    const [major, minor] = process.versions.node.split(".").map(Number);
    if (major < 20 || (major === 20 && minor < 19)) {
      throw new Error(`Node 20.19 or later is needed, and this is Node ${process.versions.node}.`);
    }
    await body({ handOverSignals: () => SIGNALS.forEach((signal) => process.off(signal, exit)) });
  } catch (error) {
    console.error(`millrace: ${error.message}`);
    process.exit(1);
  }
}

export function onStopSignal(handler) {
  for (const signal of SIGNALS) process.on(signal, handler);
}

/** npm cannot pass SIGKILL on, and a server that outlived it would keep the port and the data folder. */
function endWithParent() {
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    process.kill(process.pid, "SIGTERM");
  }, 200).unref();
}
