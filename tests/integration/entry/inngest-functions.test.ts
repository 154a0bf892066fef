import { createHmac } from "node:crypto";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { createInngest } from "@/server/entry/drivers/inngest/client";
import { followCohort, MAX_FOLLOW_MS } from "@/server/entry/drivers/inngest/follow-cohort";
import { jobFunction } from "@/server/entry/drivers/inngest/job-function";
import { JobSteps } from "@/server/entry/drivers/inngest/job-steps";
import { StallWatch } from "@/server/entry/drivers/inngest/stall-watch";
import { startDriver } from "@/server/entry/drivers/start-driver";
import { chain, DAY, email, node, onPurchase, SECOND, wait } from "../../support/flows";
import { listenOnLoopback } from "../../support/loopback";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, purchase } from "../../support/tenant";

const server = sharedApp({ driver: "inngest", logLevel: "silent" });
afterEach(() => vi.unstubAllEnvs());

/** Runs a function's handler with steps that move the test's clock. `onWait` may end a wait early by returning true. */
async function execute(inngestFunction, data, onWait = async () => false) {
  const steps = [];
  const note = (kind, act) => (_id, argument) => (steps.push(kind), act(argument));
  const skip = (duration) => server.clock.advance(parseInt(duration) * SECOND);
  const step = {
    run: note("run", async (work) => JSON.parse(JSON.stringify(await work()))),
    sleep: note("sleep", skip),
    sleepUntil: note("sleepUntil", server.clock.set),
    waitForEvent: note("waitForEvent", async ({ timeout }) => (await onWait()) || skip(timeout)),
    sendEvent: note("sendEvent", (event) => expect(event.data).toEqual(data)),
  };
  const startedAt = server.clock.now();
  const result = await inngestFunction.fn({ event: { data }, step });
  return { result, steps, lasted: server.clock.now() - startedAt };
}

async function startCohort(definition) {
  const shop = await createTenant(server);
  await shop.publish(definition);
  await shop.send(purchase("a"), purchase("b"));
  await processEvents(server.app, shop.id);
  const cohorts = await query(
    server.databaseUrl,
    `SELECT DISTINCT "tenantId", "cohortId" FROM runs WHERE "tenantId" = $1`,
    [shop.id],
  );
  expect(cohorts).toHaveLength(1);
  return {
    shop,
    follow: (onWait?) => execute(followCohort(createInngest(server.app.log), server.app), cohorts[0], onWait),
  };
}

test("one function run follows a cohort through a delay, a decision and a timeout", async () => {
  const review = node("review", "approval", { title: "Review", timeout: { duration: 1, unit: "days" } });
  const { shop, follow } = await startCohort(
    chain(onPurchase(), wait(2, "days"), review, { approved: email("approved"), timeout: email("timeout") }),
  );
  const { result, steps } = await follow(async () => {
    const pending = await shop.list("/approvals?status=pending");
    return pending.length === 2 && shop.post(`/approvals/${pending[0].id}/decision`, { approved: true });
  });
  expect([result, steps]).toEqual(["done", ["run", "sleepUntil", "run", "waitForEvent", "run", "waitForEvent", "run"]]);
  expect(await shop.subjects("queued")).toEqual(["approved", "timeout"]);
});

test.each([
  ["a wait of 400 days", [wait(400, "days")], 400 * DAY],
  [
    "more steps than a function run should have",
    Array.from({ length: 150 }, (_, index) => node(`wait${index}`, "delay", { duration: 1, unit: "seconds" })),
    150 * SECOND,
  ],
])("a flow with %s is handed from one function run to the next", async (_name, delays, length) => {
  const { shop, follow } = await startCohort(chain(onPurchase(), ...delays, email("mail")));
  const functionRuns = [];
  while (functionRuns.at(-1)?.result !== "done") functionRuns.push(await follow());
  expect(functionRuns.length).toBeGreaterThan(1);
  expect(functionRuns.filter(({ steps, lasted }) => steps.length > 250 || lasted > MAX_FOLLOW_MS)).toEqual([]);
  expect(functionRuns.reduce((sum, { lasted }) => sum + lasted, 0)).toBe(length);
  expect(await shop.subjects("queued")).toEqual(["mail", "mail"]);
});

test("a job's function works until nothing is due, and takes in the wake-ups that come meanwhile", async () => {
  const shop = await createTenant(server);
  await shop.send(...Array.from({ length: 600 }, (_, index) => purchase(`c${index}`)));
  const steps = new JobSteps(server.app, "process-events");
  onTestFinished(() => steps.stop());
  expect(steps.join(shop.id)).toBe(false);
  const running = execute(jobFunction(createInngest(server.app.log), server.app, steps), { tenantId: shop.id });
  expect(steps.join(shop.id)).toBe(true);
  expect((await running).result).toBe("done");
  expect(await shop.total("/events?status=pending")).toBe(0);
  expect(steps.join(shop.id)).toBe(false);
});

test("Inngest is told nothing of an error's cause", async () => {
  const cohort = { tenantId: crypto.randomUUID(), cohortId: crypto.randomUUID() };
  await expect(execute(followCohort(createInngest(server.app.log), server.app), cohort)).rejects.toThrow(
    /^follow-cohort failed. The cause is in Millrace's log.$/,
  );
});

test("a backlog that moves is no reason to register again, and a stall is one less and less often", () => {
  const stallsOver = (seconds, dueAt) => {
    const watch = new StallWatch();
    const due = (second) => [{ job: "process-events", tenantId: "shop", dueAt: new Date(dueAt(second)) }];
    return Array.from({ length: seconds }, (_, second) => second).filter((second) =>
      watch.isStalled(due(second), second * SECOND),
    );
  };
  expect(stallsOver(300, (second) => Math.floor(second / 3))).toEqual([]);
  expect(stallsOver(160, () => 0)).toEqual([6, 18, 42, 90, 150]);
});

test("the app registers itself, sends only ids, nudges again what stays due, and refuses unsigned requests", async () => {
  const received = [];
  const inngest = await listenOnLoopback(
    createServer(async (request, response) => {
      received.push({ path: request.url, body: await json(request) });
      response.end(JSON.stringify({ status: 200, ok: true, ids: [], modified: true }));
    }),
  );
  const signingKey = "5e".repeat(32);
  for (const [name, value] of Object.entries({
    BASE_URL: inngest.url,
    SIGNING_KEY: signingKey,
    EVENT_KEY: "event-key",
    DEV: "0",
  }))
    vi.stubEnv(`INNGEST_${name}`, value);
  const driver = await startDriver(server.app, { works: true });
  onTestFinished(() => driver.stop().then(inngest.close));

  await expect
    .poll(() => received.find(({ path }) => path.startsWith("/fn/register"))?.body.url)
    .toBe(`${server.url}/api/inngest`);
  const shop = await createTenant(server);
  const nudges = () =>
    received
      .filter(({ path }) => path === "/e/event-key")
      .flatMap(({ body }) => body)
      .filter(({ name, data }) => data.tenantId === shop.id && !name.includes("do-chores"));
  await shop.send(purchase("a"));

  await expect.poll(() => nudges().length).toBeGreaterThan(1);
  expect(
    nudges()
      .map(({ name, data }) => [name, data])
      .at(-1),
  ).toEqual(["millrace/process-events.due", { tenantId: shop.id, lane: nudges()[0].data.lane }]);

  const status = async (method, key?) => {
    const time = Math.round(Date.now() / 1_000);
    const headers = key && {
      "x-inngest-signature": `t=${time}&s=${createHmac("sha256", key).update(`{}${time}`).digest("hex")}`,
    };
    return (await fetch(`${server.url}/api/inngest?fnId=millrace-process-events`, { method, headers, body: "{}" }))
      .status;
  };
  expect([
    await status("POST"),
    await status("POST", "wrong"),
    await status("PUT"),
    await status("PUT", signingKey),
  ]).toEqual([401, 401, 401, 200]);
  expect(await shop.total("/events?status=pending")).toBe(1);
});

test("Inngest's refusals reach the log and the health check, until a lower concurrency and a good key mend them", async () => {
  const [tooMany, badKey] = ["The function has higher concurrency limits than your plan", "Event key not found"];
  let knowsKey = false;
  const inngest = await listenOnLoopback(
    createServer(async (request, response) => {
      const { functions } = await json(request);
      const isOverPlan = functions?.some(({ concurrency }) => concurrency?.limit > 2);
      if (isOverPlan) response.writeHead(400).end(JSON.stringify({ error: tooMany }));
      else if (!functions && !knowsKey) response.writeHead(401).end(JSON.stringify({ status: 401, error: badKey }));
      else response.end(JSON.stringify({ status: 200, ids: [] }));
    }),
  );
  onTestFinished(inngest.close);
  const env = { BASE_URL: inngest.url, SIGNING_KEY: "5e".repeat(32), EVENT_KEY: "event-key", DEV: "0" };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(`INNGEST_${name}`, value);
  const logged = vi.spyOn(server.app.log, "error");
  const health = async () => (await fetch(`${server.url}/api/health`)).json();

  await startDriver(server.app, { works: true });
  onTestFinished(() => server.app.driver.stop());
  await (await createTenant(server)).send(purchase("a"));
  const [registering, sending] = [`Could not register with Inngest: 400 ${tooMany}`, expect.stringContaining(badKey)];
  await expect
    .poll(health)
    .toEqual({ status: "degraded", driver: "inngest", problems: expect.arrayContaining([registering, sending]) });
  expect(logged.mock.calls.filter(([line]) => line === registering)).toHaveLength(1);

  await server.app.driver.stop();
  server.app.config.inngestConcurrency = 2;
  await startDriver(server.app, { works: true });
  await expect.poll(async () => (await health()).problems).toEqual([sending]);
  knowsKey = true;
  await expect.poll(health).toEqual({ status: "ok", driver: "inngest" });
});
