import manifest from "../../package.json";
import { type Lifetime, processLifetime } from "./lifetime";
import { loadEnvFile, parseSettings } from "./settings";
import { start, type StartOptions } from "./start";
import { StartError } from "./start-error";

const HELP = `Usage: millrace <command> [options]

Commands:
  start                   Serve the pages and the API, and run flows
    --dev                 Reload when the code changes
    --no-worker           Leave running flows to other instances
    --no-pages            Serve only the API
  worker                  Run flows and serve nothing (needs DATABASE_URL)
  create-admin <email> [name]
                          Create a platform admin, or make a user one, with a new password
  reset-password <email>  Give a user a new password, and sign them out everywhere
  keys status             List the master keys, and say which are still needed
  keys rewrap             Move every tenant's keys under the current master key
  keys forget-lost --yes  Erase the connections' secrets that no configured master key opens

With the embedded Postgres, stop the server before create-admin, reset-password or keys.

Options:
  -h, --help              Show this help
  -v, --version           Show the version

Settings come from the environment and from .env. Each is explained in .env.example.`;

const START_FLAGS = ["--dev", "--no-worker", "--no-pages"];

type Hooks = Pick<StartOptions, "buildPages">;

export async function main(args: string[], hooks: Hooks): Promise<void> {
  const lifetime = processLifetime();
  await run(args, hooks, lifetime).catch(lifetime.fail);
}

async function run(args: string[], hooks: Hooks, lifetime: Lifetime): Promise<void> {
  const has = (...flags: string[]) => flags.some((flag) => args.includes(flag));
  const [command, ...rest] = args;
  if (!command || has("-h", "--help")) return console.log(HELP);
  if (has("-v", "--version")) return console.log(manifest.version);

  loadEnvFile();
  Object.assign(process.env, { NODE_ENV: has("--dev") ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });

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
    default:
      throw new StartError(`There is no command "${command}". See "millrace --help".`);
  }
}

function allowOnly(flags: string[], given: string[]): void {
  const unknown = given.find((arg) => !flags.includes(arg));
  if (unknown) throw new StartError(`This command has no option "${unknown}". See "millrace --help".`);
}
