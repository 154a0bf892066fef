import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseEnvFile } from "@/cli/env-file";
import { freePort } from "@/cli/free-port";
import { projectRoot } from "@/cli/project-root";

interface Options {
  env?: Record<string, string>;
  /** The command line of `millrace`. The default is `["start"]`; `["start", "--no-pages"]` is much lighter. */
  args?: string[];
  /** A data folder to use and keep. By default the install gets a temporary one, deleted when it exits. */
  dataDir?: string;
  /** Goes through `npm start`, and signals npm. */
  throughNpm?: boolean;
  nodeFlags?: string[];
  /** A folder in which the package is installed, to run in place of the checkout. */
  installedIn?: string;
  /** Another checkout, to run in place of this one. */
  checkout?: string;
}

export type Install = Awaited<ReturnType<typeof launch>>;

export const newDataDir = () => mkdtempSync(path.join(tmpdir(), "millrace-install-"));

/** Starts the product as a real process, building what is out of date, and waits until it can take work. */
export async function startInstall(options: Options = {}) {
  const install = await launch(options);
  await install.waitForOutput(/is ready/);
  if (options.args?.[0] !== "worker") {
    const { status } = await fetch(`${install.url}/api/health`);
    if (status !== 200) {
      await install.stop();
      throw new Error(`Health answered ${status}:\n${install.output()}`);
    }
  }
  return install;
}

/** Like `startInstall` without waiting for readiness, for starts that are meant to fail or be interrupted. */
export async function launch({
  env = {},
  args = ["start"],
  dataDir: keptDir,
  throughNpm = false,
  nodeFlags = [],
  installedIn,
  checkout = projectRoot,
}: Options = {}) {
  const port = env.PORT ?? String(await freePort());
  const dataDir = keptDir ?? newDataDir();
  const [command, commandArgs] = throughNpm
    ? ["npm", ["start", "--silent", "--", ...args.slice(1)]]
    : [process.execPath, [...nodeFlags, installedIn ? "node_modules/.bin/millrace" : "scripts/millrace.mjs", ...args]];
  const child = spawn(command, commandArgs, {
    cwd: installedIn ?? checkout,
    env: { ...neutralEnvironment(), PORT: port, MILLRACE_DATA_DIR: dataDir, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });

  let output = "";
  let ended = false;
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const exited = new Promise<number | null>((resolve) => child.once("close", resolve)).finally(() => {
    ended = true;
    if (!keptDir) rmSync(dataDir, { recursive: true, force: true, maxRetries: 20 });
  });
  const signal = (name: NodeJS.Signals) => {
    child.kill(name);
    return exited;
  };

  return {
    url: `http://127.0.0.1:${port}`,
    port,
    pid: child.pid ?? 0,
    dataDir,
    /** The exit code, once every process that shares the output has ended. */
    exited,
    output: () => output,
    /** The sign-in details printed on first start, by role: `owner`, `manager`, `marketer`. */
    get signIns() {
      const lines = output.matchAll(/^ +(Owner|Manager|Marketer) +(\S+@\S+) +(\S+)$/gm);
      return Object.fromEntries(
        [...lines].map(([, role, email, password]) => [role.toLowerCase(), { email, password }]),
      );
    },
    async waitForOutput(pattern: RegExp) {
      while (!pattern.test(output)) {
        if (ended) throw new Error(`Millrace ended without printing ${pattern}:\n${output}`);
        await sleep(20);
      }
    },
    stop: () => signal("SIGTERM"),
    kill: () => signal("SIGKILL"),
  };
}

/** A developer's own settings, from the shell or from .env, must never reach an install under test. */
function neutralEnvironment() {
  const envFile = path.join(projectRoot, ".env");
  const blanked = existsSync(envFile) ? Object.keys(parseEnvFile(readFileSync(envFile))) : [];
  const kept = Object.entries(process.env).filter(([name]) => /^(PATH|HOME|TMPDIR|MILLRACE_NEXT_DIR)$/.test(name));
  return Object.fromEntries([...blanked.map((name) => [name, ""]), ...kept]);
}
