import { setFlagsFromString } from "node:v8";
import { parseCommandLine, type ParsedCommand } from "../../scripts/lib/parse-command-line.mjs";
import { loadEnvFile } from "./env-file";
import { type Lifetime, processLifetime } from "./lifetime";
import { parseSettings } from "./settings";
import { start, type StartOptions } from "./start";
import { StartError } from "./start-error";

type Hooks = Pick<StartOptions, "buildPages">;

/** scripts/millrace.mjs has already handled help, the version and wrong usage. */
export async function main(args: string[], hooks: Hooks): Promise<void> {
  loadEnvFile();
  // JavaScript reads a time that names no zone in the machine's, so an install's results would depend on where it runs.
  process.env.TZ = "UTC";
  if (args[0] === "flows") {
    const { flows } = await import("./flows/main");
    process.exitCode = await flows(args.slice(1));
    return;
  }
  const command = parseCommandLine(args);
  if (!command) return;
  const lifetime = processLifetime();
  await run(command, hooks, lifetime).catch(lifetime.fail);
}

async function run({ name, args, options }: ParsedCommand, hooks: Hooks, lifetime: Lifetime): Promise<void> {
  if (name === "keys forget-lost" && !options.yes)
    throw new StartError("This erases secrets for good. If their master key cannot be restored, add --yes.");

  const dev = name === "start" && options.dev === true;
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });

  // On a machine with memory to spare, V8 would let the heap grow to four times what is in use before collecting it.
  setFlagsFromString("--heap-growing-percent=75");

  const settings = parseSettings(process.env);
  switch (name) {
    case "start":
      return start(settings, { ...hooks, ...options, dev }, lifetime);
    case "worker": {
      const { worker } = await import("./worker");
      return worker(settings, lifetime);
    }
    case "create-admin": {
      const { createAdmin } = await import("./create-admin");
      return createAdmin(settings, { email: args[0], name: args[1] }, lifetime);
    }
    case "reset-password": {
      const { resetPassword } = await import("./reset-password");
      return resetPassword(settings, args[0], lifetime);
    }
    case "keys status":
    case "keys rewrap":
    case "keys forget-lost": {
      const { keys } = await import("./keys");
      return keys(settings, name, lifetime);
    }
  }
}
