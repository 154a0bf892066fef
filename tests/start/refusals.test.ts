import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database";
import { launch, startInstall } from "../support/install";
import { listenOnLoopback } from "../support/loopback";

const args = ["start", "--no-pages"];

/** Everything printed apart from the progress of building. */
async function refusal(options: Parameters<typeof launch>[0]) {
  const install = await launch({ args, ...options });
  expect(await install.exited).toBe(1);
  return install.output().replace(/^(Building|Generating|Waiting| ).*\n/gm, "");
}

test("a bad setting", async () => {
  expect(await refusal({ env: { PORT: "eighty" } })).toBe("millrace: PORT must be a whole number from 1 to 65535.\n");
});

test("a busy port", async () => {
  const { port, close } = await listenOnLoopback(createServer());
  onTestFinished(close);
  expect(await refusal({ env: { PORT: String(port) } })).toMatch(
    new RegExp(`^millrace: Port ${port} is already in use.*\n$`),
  );
});

test("a data folder in use, whose user carries on", async () => {
  const first = await startInstall({ args, env: { MILLRACE_DEMO: "0" } });
  onTestFinished(async () => void (await first.stop()));
  expect(await refusal({ dataDir: first.dataDir })).toMatch(/^millrace: The data folder .* is in use by another.*\n$/);
  expect((await fetch(`${first.url}/api/health`)).status).toBe(200);
});

test("a data folder that is a file", async () => {
  expect(await refusal({ dataDir: "package.json" })).toMatch(/^millrace: Cannot use .*package.json .*it is a file.\n$/);
});

test("a wrong database password, which is not repeated", async () => {
  const DATABASE_URL = Object.assign(new URL(await createDatabase()), { password: "hunter2" }).href;
  expect(await refusal({ env: { DATABASE_URL } })).toBe(
    'millrace: Cannot use the database in DATABASE_URL: password authentication failed for user "millrace".\n',
  );
});

test("a worker with no database to share", async () => {
  expect(await refusal({ args: ["worker"] })).toMatch(/^millrace: A separate worker needs DATABASE_URL.*\n$/);
});

test("an unknown option", async () => {
  expect(await refusal({ args: ["start", "--fast"] })).toMatch(/^millrace: This command has no option "--fast".*\n$/);
});
