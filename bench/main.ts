import { cpus, totalmem } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { type Measurements, printMeasurements, ratiosOf } from "./measurements";
import type { Scenario } from "./scenario";
import { campaign } from "./scenarios/campaign";
import { idle } from "./scenarios/idle";
import { large } from "./scenarios/large";
import { neighbours } from "./scenarios/neighbours";
import { batched, inngest, lone, single } from "./scenarios/purchases";
import { sleeping } from "./scenarios/sleeping";
import { storeSync } from "./scenarios/store-sync";

const SCENARIOS: Record<string, Scenario> = {
  batched,
  single,
  inngest,
  lone,
  campaign,
  neighbours,
  sleeping,
  idle,
  large,
  "store-sync": storeSync,
};

const USAGE = `Usage: npm run bench -- [scenario …] [--sizes 0.1,1] [--orders FILE] [--profile FOLDER] [--beside CHECKOUT]

  scenario   ${Object.keys(SCENARIOS).join(", ")}, or all. The default is batched.
  --sizes    Shares of each scenario's full size
  --orders   An order file to send in place of seeded purchases
  --profile  Where the app writes a CPU profile
  --beside   Another checkout, measured just before this one at each size
  --no-pages Leaves out the screens, and so their build`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: "string", default: "0.1,1" },
    orders: { type: "string" },
    profile: { type: "string" },
    beside: { type: "string" },
    "no-pages": { type: "boolean" },
    help: { type: "boolean" },
  },
});
const names = positionals.includes("all") ? Object.keys(SCENARIOS) : positionals.length ? positionals : ["batched"];
const sizes = values.sizes.split(",").map(Number);
if (values.help || names.some((name) => !SCENARIOS[name]) || sizes.some((size) => !(size > 0))) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}
const fromCaller = (file: string | undefined) => file && path.resolve(process.env.INIT_CWD ?? "", file);
const options = { orders: fromCaller(values.orders), profile: fromCaller(values.profile), pages: !values["no-pages"] };

console.log(
  `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const { title, needs, run } of names.flatMap((name) => SCENARIOS[name] ?? [])) {
  if (needs && !process.env[needs]) {
    console.log(`\n${title}: skipped, since ${needs} is not set.`);
    continue;
  }
  const columns: Record<string, Measurements> = {};
  for (const size of sizes) {
    const other = values.beside && (await run(size, { ...options, checkout: fromCaller(values.beside) }));
    if (other) columns[`size ${size}, beside`] = other;
    const own = (columns[`size ${size}`] = await run(size, options));
    if (other) columns[`size ${size}, ratio`] = ratiosOf(own, other);
  }
  printMeasurements(title, columns);
}
