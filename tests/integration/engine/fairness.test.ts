import { randomBytes, randomUUID } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { advanceRuns } from "@/server/engine/4-advance-runs";
import { deliverMessages } from "@/server/engine/6-deliver-messages";
import { fireTriggers } from "@/server/engine/triggers/fire-triggers";
import { startDriver } from "@/server/entry/drivers/start-driver";
import { findDueWork } from "@/server/platform/cross-tenant/due-work";
import { ENGINE_LOCK, lock } from "@/server/platform/db/locks";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, node, onPurchase, SECOND, wait } from "../../support/flows";
import { openTransaction } from "../../support/open-transaction";
import { sharedApp } from "../../support/shared-app";
import { startSilentServer } from "../../support/silent-server";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp({ logLevel: "silent", allowedPrivateHosts: ["127.0.0.1"] });
const sql = (text, ...values) => query(server.databaseUrl, text, values);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Starts the embedded driver, and a provider that never answers. Tenants in `suspend` are left out of later tests. */
async function withDriver(suspend) {
  const silent = await startSilentServer();
  const driver = await startDriver(server.app, { works: true });
  onTestFinished(async () => {
    await Promise.all([driver.stop(), silent.close()]);
    server.app.driver = undefined;
    await sql(
      `UPDATE tenants SET "suspendedAt" = now() WHERE id = ANY($1)`,
      suspend.map(({ id }) => id),
    );
  });
  return silent;
}

test("mail leaves while other tenants' mail servers never answer", async () => {
  const [shop, ...stuck] = await Promise.all(times(5, () => createTenant(server)));
  const silent = await withDriver(stuck);
  await shop.publish(chain(onPurchase(), email("mail")));
  for (const other of stuck) {
    const settings = { host: "127.0.0.1", port: silent.port, security: "off", username: "shop", perSecond: 100 };
    const { id } = await other.post("/connections", { type: "smtp", name: "Mail", secret: "password", settings });
    await other.request("PATCH", "/messaging", { email: { connectionId: id, fromAddress: "hi@tea.example" } });
    await other.publish(chain(onPurchase(), email("mail")));
    await other.send(...times(5, (index) => purchase(`c${index}`)));
  }
  await expect.poll(() => silent.counts.opened).toBe(12);
  await shop.send(purchase("ann"));
  await expect.poll(() => shop.subjects()).toEqual(["mail"]);
  expect(silent.counts).toEqual({ opened: 12, closed: 0 });
});

test("a flow's email leaves while its texts wait for their provider", async () => {
  const shop = await createTenant(server);
  const silent = await withDriver([shop]);
  server.app.config.twilioBaseUrl = `http://127.0.0.1:${silent.port}`;
  const settings = { accountSid: `AC${"0".repeat(32)}`, sender: "+15005550006" };
  const { id } = await shop.post("/connections", { type: "twilio", name: "Texts", secret: "token", settings });
  await shop.request("PATCH", "/messaging", { sms: { connectionId: id } });
  const text = node("text", "send-sms", { body: "Hi", transactional: true });
  await shop.publish(chain(onPurchase(), text, wait(1, "seconds"), email("mail")));
  await shop.send(
    ...times(5, (index) => [identify(`c${index}`, { phone: `+1415555012${index}` }), purchase(`c${index}`)]).flat(),
  );
  await expect.poll(() => silent.counts.opened).toBe(3);
  server.clock.advance(SECOND);
  await expect.poll(() => shop.subjects()).toEqual(times(5, () => "mail"));
  expect(silent.counts.closed).toBe(0);
});

test("100 webhooks and 20 edits that wait for their tenant's lock leave connections for others, and none is lost", async () => {
  const [busy, other] = [await createTenant(server), await createTenant(server)];
  const flowId = await busy.publish(
    chain(node("start", "webhook-trigger", { emailPath: "body.email" }), wait(1, "days")),
  );
  const [{ webhookUrl }] = (await busy.get(`/flows/${flowId}/triggers`)).triggers;
  const held = await openTransaction(server, busy.id, (scope) => lock(scope, ENGINE_LOCK));
  const hooks = times(100, (index) =>
    fetch(webhookUrl, {
      method: "POST",
      headers: { "idempotency-key": String(index % 50) },
      body: JSON.stringify({ email: `c${index % 10}@example.com` }),
    }),
  );
  const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  await expect.poll(() => sql(waiting)).toHaveLength(1);
  const edits = times(20, (index) => busy.post("/contacts", { email: `d${index}@example.com` }));
  await expect.poll(() => sql(waiting)).toHaveLength(5);
  expect(await other.send(purchase("ann"))).toMatchObject({ accepted: 1 });
  expect(await sql(waiting)).toHaveLength(5);
  await held.commit();
  expect((await Promise.all(hooks)).filter(({ ok }) => !ok)).toEqual([]);
  await Promise.all(edits);
  expect([await busy.total("/runs"), await busy.total("/contacts")]).toEqual([50, 30]);
});

test("a tenant's transaction has a time limit on locks and on statements", async () => {
  const shop = await createTenant(server);
  const limits = ({ tx }) =>
    tx.$queryRaw`SELECT current_setting('lock_timeout') AS lock, current_setting('statement_timeout') AS statement`;
  expect(await inTenant(server.app, shop.id, limits)).toEqual([{ lock: "30s", statement: "100s" }]);
});

test.each([
  ["random", () => randomBytes(600_000).toString("base64")],
  ["repetitive", () => "a".repeat(900_000)],
])("slices of events, runs and messages are bounded in bytes when the data is %s", async (_name, filler) => {
  const shop = await createTenant(server);
  await shop.publish(chain(node("start", "event-trigger", { event: "Large" }), wait(1, "seconds"), email("mail")));
  for (let index = 0; index < 20; index++) await shop.send(track(`c${index}`, "Large", { filler: filler() }));
  for (const job of [processEvents, advanceRuns, deliverMessages]) {
    const slices = [];
    for (let handled; (handled = await job(server.app, shop.id));) slices.push(handled);
    expect(Math.max(...slices), job.name).toBeLessThan(16);
    server.clock.advance(SECOND);
  }
  expect(await shop.total("/messages?status=sent")).toBe(20);
});

test("an order of 5,000 lines and 20 refunds that each name them all are applied in full", async () => {
  const shop = await createTenant(server);
  const split = node("split", "product-split", { branches: [{ id: "tea", categories: ["Tea"] }] });
  await shop.publish(chain(onPurchase(), split, { tea: wait(1, "days") }));
  const lines = (quantity) => times(5_000, (index) => ({ sku: `S${index}`, category: "Tea", price: 1, quantity }));
  await shop.send(purchase("ann", { order_id: "1", total: 200_000, products: lines(20) }));
  for (let count = 1; count <= 20; count++) {
    await shop.send(track("ann", "Order Refunded", { order_id: "1", refund_id: count, products: lines(1) }));
    if (count < 19) continue;
    await server.drain(shop.id);
    expect((await shop.list("/runs"))[0].status).toBe(count < 20 ? "waiting" : "exited");
  }
});

test("the sweep looks at a tenant only when it has changed or has work due", async () => {
  const shop = await createTenant(server);
  const flowId = await shop.publish(chain(onPurchase(), wait(30, "days"), email("mail")));
  await shop.send(purchase("ann"));
  await server.drain(shop.id);
  await sql(`DELETE FROM chores WHERE "tenantId" = $1`, shop.id);
  const sweep = async () =>
    (await findDueWork(server.app, server.clock.now())).filter(({ tenantId }) => tenantId === shop.id);
  const agenda = async () =>
    (await sql(`SELECT "dueAt" FROM agenda WHERE "tenantId" = $1`, shop.id)).map(({ dueAt }) => dueAt);

  await shop.post(`/flows/${flowId}/pause`);
  await sql(`DELETE FROM chores WHERE "tenantId" = $1`, shop.id);
  expect([await sweep(), await agenda()]).toEqual([[], []]);
  await shop.post(`/flows/${flowId}/resume`);
  await sql(`DELETE FROM chores WHERE "tenantId" = $1`, shop.id);
  const dueAt = new Date(server.clock.now().getTime() + 30 * DAY);
  expect([await sweep(), await agenda()]).toEqual([[], [dueAt]]);
  server.clock.set(dueAt);
  expect(await sweep()).toContainEqual({ job: "advance-runs", tenantId: shop.id, dueAt });
});

test("work that commits after a sweep has read the agenda is found by the next", async () => {
  const shop = await createTenant(server);
  await shop.send(purchase("ann"));
  await processEvents(server.app, shop.id);
  const event = { type: "track", name: "Late", payload: {}, status: "pending" };
  const late = await openTransaction(server, shop.id, ({ tx, now }) =>
    tx.event.create({ data: { ...event, occurredAt: now, receivedAt: now } }),
  );
  const jobsDue = async () =>
    (await findDueWork(server.app, server.clock.now()))
      .filter(({ tenantId }) => tenantId === shop.id)
      .map(({ job }) => job);
  expect(await jobsDue()).not.toContain("process-events");
  await late.commit();
  expect(await jobsDue()).toContain("process-events");
});

async function withStrangers(count) {
  const shop = await createTenant(server, { timezone: "UTC" });
  await sql(
    `INSERT INTO contacts ("tenantId", id, email, attributes, "createdAt")
     SELECT $1, gen_random_uuid(), n || '@example.com', '{"birthday": "1990-01-01"}', now() FROM generate_series(1, $2::int) n`,
    shop.id,
    count,
  );
  return shop;
}
const isVip = { field: "attributes.vip", op: "eq", value: true };
const person = (name, traits) => identify(name, { email: `${name}@example.com`, ...traits });
const recipients = async (shop) => (await shop.list("/messages")).map(({ to }) => to.split("@")[0]).sort();

test.each([
  ["is stored", isVip],
  [
    "depends on the time",
    { all: [isVip, { not: { orders: { withinDays: 30 }, measure: "count", op: "gte", value: 1 } }] },
  ],
])(
  "a campaign to a few of 3,000 takes one slice and reaches who matches now, if its segment %s",
  async (_name, rule) => {
    const shop = await withStrangers(3_000);
    await shop.send(person("stays", { vip: true }), person("leaves", { vip: true }));
    const segmentId = (await shop.post("/segments", { name: "VIP", rule })).id;
    const templateId = (await shop.post("/templates", { name: "Sale", subject: "Sale", body: "Body" })).id;
    await server.drain(shop.id);
    await shop.send(person("leaves", { vip: false }), person("joins", { vip: true }));
    await processEvents(server.app, shop.id);
    await shop.post("/campaigns", { name: "Sale", segmentId, templateId });
    expect([await fireTriggers(server.app, shop.id), await fireTriggers(server.app, shop.id)]).toEqual([1, 0]);
    expect(await recipients(shop)).toEqual(["joins", "stays"]);
  },
);

test("a date trigger finds its contacts by an index", async () => {
  const shop = await withStrangers(3_000);
  await sql("ANALYZE contacts");
  const plan = await inTenant(
    server.app,
    shop.id,
    ({ tx }) => tx.$queryRaw`
    EXPLAIN SELECT id FROM dated_contacts WHERE keys && ARRAY(SELECT date_key(${shop.id}::uuid, 'birthday', unnest('{05-17}'::text[])))`,
  );
  expect(JSON.stringify(plan)).toContain("contacts_by_date");
});

test("a step cannot belong to no run, or to another tenant's", async () => {
  const [ours, theirs] = [await createTenant(server), await createTenant(server)];
  await theirs.publish(chain(onPurchase(), wait(1, "days")));
  await theirs.send(purchase("ann"));
  await server.drain(theirs.id);
  for (const runId of [randomUUID(), (await theirs.list("/runs"))[0].id])
    for (const exit of ["next", null]) {
      const step = { runId, exit, position: 9, nodeId: "wait", replaces: false, reason: "", durationMs: 0 };
      const write = inTenant(server.app, ours.id, ({ tx, now }) =>
        tx.step.create({ data: { ...step, startedAt: now, finishedAt: now } }),
      );
      await expect(write).rejects.toThrow(/foreign key|must belong to a run/i);
    }
});
