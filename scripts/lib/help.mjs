import { readFileSync } from "node:fs";

const SETTINGS = "Settings come from the environment and from .env. Each is explained in .env.example.";
const STOP_FIRST = "With the embedded Postgres, stop the server first.";
const SERVER_OPTIONS = `  --url <address>  The install (default: MILLRACE_URL)
  --key <key>      A tenant's API key (default: MILLRACE_API_KEY)`;
const EXIT_CODES = "Exits with 0 if all is well, 1 if a flow has a problem or a conflict, and 2 if it could not run.";

const COMMANDS = [
  {
    name: "start",
    takes: "[options]",
    does: "Serve the pages and the API, and run flows",
    more: `  --no-worker  Leave running flows to other instances
  --no-pages   Serve only the API
  --dev        Reload when the code changes (in a checkout)

${SETTINGS}`,
  },
  { name: "worker", does: "Run flows and serve nothing (needs DATABASE_URL)", more: SETTINGS },
  {
    name: "flows export",
    takes: "[folder]",
    does: "Write a tenant's flows to files",
    more: `  --flow <name>    Only this flow, by name or id; may be repeated
  --force          Overwrite files whose changes are neither pushed nor committed
${SERVER_OPTIONS}

The folder is "flows" unless you name another.
${EXIT_CODES}`,
  },
  {
    name: "flows validate",
    takes: "[paths]",
    does: "Check flow files, offline",
    more: `Paths are files or folders, "flows" by default. MILLRACE_EXTENSIONS adds node types.\n${EXIT_CODES}`,
  },
  {
    name: "flows push",
    takes: "[paths]",
    does: "Create or update flows' drafts from files",
    more: `  --publish        Also publish each flow, or submit it for approval
  --force          Overwrite edits that were made in Millrace
${SERVER_OPTIONS}

Paths are files or folders, "flows" by default.
${EXIT_CODES}`,
  },
  {
    name: "create-admin",
    takes: "<email> [name]",
    does: "Create a platform admin, or make a user one, with a new password",
    more: STOP_FIRST,
  },
  {
    name: "reset-password",
    takes: "<email>",
    does: "Give a user a new password, and sign them out everywhere",
    more: STOP_FIRST,
  },
  { name: "keys status", does: "List the master keys, and say which are still needed", more: STOP_FIRST },
  { name: "keys rewrap", does: "Move every tenant's keys under the current master key", more: STOP_FIRST },
  {
    name: "keys forget-lost",
    takes: "--yes",
    does: "Erase the connections' secrets that no configured master key opens",
    more: STOP_FIRST,
  },
];

/** The help or the version, if that is what was asked for. An unknown command throws. */
export function answerAtOnce(args) {
  const has = (...flags) => flags.some((flag) => args.includes(flag));
  const wantsHelp = args.length === 0 || args[0] === "help" || has("-h", "--help");
  if (!wantsHelp && has("-v", "--version"))
    return JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;

  const [first, second] = wantsHelp ? args.filter((arg) => arg !== "help" && !arg.startsWith("-")) : args;
  if (first === undefined) return overview("<command>", COMMANDS);
  const family = COMMANDS.filter(({ name }) => name.split(" ")[0] === first);
  if (family.length === 0) throw new Error(`There is no command "${first}". See "millrace --help".`);
  if (!wantsHelp) return undefined;

  const command = family.find(({ name }) => name === first || name === `${first} ${second}`);
  if (!command) return overview(`${first} <command>`, family);
  return `Usage: millrace ${synopsis(command)}\n\n${command.does}.\n\n${command.more}`;
}

const synopsis = ({ name, takes }) => (takes ? `${name} ${takes}` : name);

function overview(usage, commands) {
  return `Usage: millrace ${usage} [options]

Commands:
${commands.map((command) => `  ${synopsis(command).padEnd(29)}${command.does}`).join("\n")}

Options:
  -h, --help                   Show this help, or a command's own
  -v, --version                Show the version

${SETTINGS}`;
}
