import { setFlagsFromString } from "node:v8";
import { type Lifetime, processLifetime } from "./lifetime";
import { loadEnvFile, parseSettings } from "./settings";
import { start, type StartOptions } from "./start";
import { StartError } from "./start-error";

const START_FLAGS = ["--dev", "--no-worker", "--no-pages"];

type Hooks = Pick<StartOptions, "buildPages">;

/** The launcher has already answered for help, the version and unknown commands: see scripts/lib/help.mjs. */
export async function main(args: string[], hooks: Hooks): Promise<void> {
  loadEnvFile();
  if (args[0] === "flows") {
    const { flows } = await import("./flows/main");
    process.exitCode = await flows(args.slice(1));
    return;
  }
  const lifetime = processLifetime();
  await run(args, hooks, lifetime).catch(lifetime.fail);
}

async function run(args: string[], hooks: Hooks, lifetime: Lifetime): Promise<void> {
  const has = (...flags: string[]) => flags.some((flag) => args.includes(flag));
  const [command, ...rest] = args;
  Object.assign(process.env, { NODE_ENV: has("--dev") ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });

  // On a machine with memory to spare, V8 would let the heap grow to four times what is in use before collecting it.
  setFlagsFromString("--heap-growing-percent=150");

  switch (command) {
    case "start": {
      allowOnly(START_FLAGS, rest);
      const options = { ...hooks, dev: has("--dev"), worker: !has("--no-worker"), pages: !has("--no-pages") };
      return start(parseSettings(process.env), options, lifetime);
    }
    case "worker": {
      allowOnly([], rest);
      const settings = parseSettings(process.env);
      const { worker } = await import("./worker");
      return worker(settings, lifetime);
    }
    case "create-admin": {
      const [email, name, ...extra] = rest;
      if (!email) throw new StartError("Say who the admin is: millrace create-admin <email> [name]");
      allowOnly([], [...rest.filter((arg) => arg.startsWith("-")), ...extra]);
      const settings = parseSettings(process.env);
      const { createAdmin } = await import("./create-admin");
      return createAdmin(settings, { email, name }, lifetime);
    }
    case "reset-password": {
      const [email, ...extra] = rest;
      if (!email) throw new StartError("Say whose password to reset: millrace reset-password <email>");
      allowOnly([], extra);
      const settings = parseSettings(process.env);
      const { resetPassword } = await import("./reset-password");
      return resetPassword(settings, email, lifetime);
    }
    case "keys": {
      const [action, ...flags] = rest;
      if (action !== "status" && action !== "rewrap" && action !== "forget-lost")
        throw new StartError("Say what to do: millrace keys status, rewrap or forget-lost");
      allowOnly(action === "forget-lost" ? ["--yes"] : [], flags);
      if (action === "forget-lost" && !has("--yes"))
        throw new StartError("This erases secrets for good. If their master key cannot be restored, add --yes.");
      const settings = parseSettings(process.env);
      const { keys } = await import("./keys");
      return keys(settings, action, lifetime);
    }
  }
}

function allowOnly(flags: string[], given: string[]): void {
  const unknown = given.find((arg) => !flags.includes(arg));
  if (unknown) throw new StartError(`This command has no option "${unknown}". See "millrace --help".`);
}
