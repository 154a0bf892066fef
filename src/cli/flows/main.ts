import { parseArgs, type ParseArgsConfig } from "node:util";
import { errorMessage, StartError } from "../start-error";
import { exportFlows } from "./export-flows";
import { connect } from "./flows-api";
import { pushFlows } from "./push-flows";

const DEFAULT_FOLDER = "flows";
const flag = { type: "boolean", default: false } as const;
const syncing = { url: { type: "string" }, key: { type: "string" }, force: flag } as const;

/** Gives the exit code: 1 if a flow has a problem, and 2 if the command could not run. */
export async function flows([action, ...args]: string[]): Promise<number> {
  try {
    return (await run(action, args)) ? 0 : 1;
  } catch (error) {
    console.error(`millrace: ${errorMessage(error)}`);
    return 2;
  }
}

async function run(action: string | undefined, args: string[]): Promise<boolean> {
  function parse<Options extends NonNullable<ParseArgsConfig["options"]>>(options: Options) {
    try {
      const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
      return { values, paths: positionals.length > 0 ? positionals : [DEFAULT_FOLDER] };
    } catch (error) {
      throw new StartError(`${errorMessage(error).split(/\.\s/)[0]}. See "millrace flows ${action} --help".`);
    }
  }

  switch (action) {
    case "export": {
      const { values, paths } = parse({ ...syncing, flow: { type: "string", multiple: true } });
      const [folder, ...extra] = paths;
      if (!folder || extra.length > 0) throw new StartError("Name one folder to export to.");
      return exportFlows(connect(values), folder, { only: values.flow, force: values.force });
    }
    case "validate": {
      const { paths } = parse({});
      const { validateFlows } = await import("./validate-flows");
      return validateFlows(paths);
    }
    case "push": {
      const { values, paths } = parse({ ...syncing, publish: flag });
      return pushFlows(connect(values), paths, values);
    }
    default:
      throw new StartError("Say what to do: millrace flows export, validate or push");
  }
}
