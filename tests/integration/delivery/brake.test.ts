import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { recordDeliveryOutcome } from "@/server/delivery/channels/record-outcome";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, HOUR, node, onPurchase, SECOND, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();
let shop, people;
beforeEach(async () => {
  server.clock.set(new Date("2026-06-01T12:00:00Z"));
  shop = await createTenant(server);
  people = 0;
});

const some = (count, make) => Array.from({ length: count }, () => make(`p${people++}`));
const pass = (milliseconds) => (server.clock.advance(milliseconds), server.drain(shop.id));
async function buy(count, more = {}) {
  await shop.send(...some(count, (id) => purchase(id, {}, more)));
  await server.drain(shop.id);
}
const counts = () => shop.get("/messages/counts");
const brakes = () => shop.list("/brakes");
const decide = async (action) => shop.post(`/brakes/${(await brakes()).at(-1).id}/decision`, { action });
const configure = async (changes) => expect((await shop.request("PATCH", "/brake-settings", changes)).status).toBe(200);
/** So that a case which must not trip is far over the limit with few messages. */
const lowFloor = () => configure({ volume: { floor: 10 } });

/** A flow that has sent `daily` messages within one hour on each of the last `days` days. They are listed as failed. */
async function established(definition = chain(onPurchase(), email("mail")), { daily = 2, days = 8 } = {}) {
  const flowId = await shop.publish(definition);
  await query(
    server.databaseUrl,
    `INSERT INTO messages ("tenantId", id, "flowId", "nodeId", "to", subject, text, status, "createdAt")
     SELECT $1, gen_random_uuid(), $2, 'mail', 'old@example.com', '', '', 'failed', $3::timestamptz - day * interval '24 hours'
     FROM generate_series(1, $4::int) day, generate_series(1, $5::int)`,
    [shop.id, flowId, server.clock.now(), days, daily],
  );
  return flowId;
}

async function campaignTo(count, trigger, ...rest) {
  await shop.send(...some(count, (id) => identify(id, { email: `${id}@example.com`, birthday: "1990-06-02" })));
  await server.drain(shop.id);
  const { id: segmentId } = await shop.post("/segments", { name: "Everyone", rule: { all: [] } });
  return established(chain(trigger(segmentId), email("mail"), ...rest));
}
const once = (segmentId) => node("start", "campaign-trigger", { segmentId, sendAt: "2026-06-02T09:00:00Z" });

async function report(kind, messages) {
  for (const { id } of messages) {
    const outcome = { kind, provider: "resend", providerId: id, messageId: id, at: server.clock.now() } as const;
    await inTenant(server.app, shop.id, (scope) => recordDeliveryOutcome(scope, outcome));
  }
}

test("by default, an ordinary busy day goes out and a flood is held before any of it does", async () => {
  const flowId = await established(undefined, { daily: 20 });
  await buy(80);
  await buy(450);
  expect(await counts()).toMatchObject({ sent: 80, held: 450, queued: 0 });
  const [{ id }] = await brakes();
  const brake = await shop.get(`/brakes/${id}`);
  expect(brake).toMatchObject({
    flowId,
    status: "on",
    held: 450,
    reason:
      "It made 530 messages in the last hour. Its busiest hour in the 60 days before had 20, and the brake allows 500.",
  });
  expect(brake.samples).toHaveLength(5);
  expect(await query(server.databaseUrl, `SELECT role, path FROM notices WHERE "tenantId" = $1`, [shop.id])).toEqual([
    { role: "manager", path: `/brakes/${id}` },
  ]);
});

test("a release sends what was held, once, is audited, and the flood does not trip it again", async () => {
  await lowFloor();
  await established(chain(onPurchase(), email("mail", "Receipt", { transactional: true })));
  await buy(15);
  await buy(2);
  await shop.post(`/messages/${(await shop.list("/messages?status=held"))[0].id}/resolution`, { action: "send" });
  await pass(SECOND);
  expect(await counts()).toMatchObject({ sent: 1, held: 16 });
  expect(await decide("release")).toEqual({ count: 16 });
  await buy(15);
  await pass(DAY + SECOND);
  await buy(15);
  expect(await counts()).toMatchObject({ sent: 47, held: 0 });
  await expect(decide("discard")).rejects.toThrow(/409.*already released/);
  expect(JSON.stringify(await shop.get("/audit"))).toContain("Released 16 messages that the brake held for volume");
});

test("after a discard usual traffic goes, a flood that goes on is held sooner, and neither becomes the measure", async () => {
  await configure({ volume: { floor: 10, times: 10 } });
  await established();
  await buy(25);
  expect(await decide("discard")).toEqual({ count: 25 });
  await pass(SECOND);
  await buy(2);
  await buy(12);
  expect(await counts()).toMatchObject({ sent: 2, skipped: 25, held: 12 });
  expect((await brakes())[1].reason).toContain("14 messages since the last discard");
  await decide("discard");
  await pass(3 * DAY);
  await buy(25);
  expect((await brakes())[2].figures).toMatchObject({ usual: 2, limit: 20 });
});

test("a flood is held when its delay ends", async () => {
  await lowFloor();
  await established(chain(onPurchase(), wait(2, "days"), email("mail")));
  await buy(15);
  await pass(2 * DAY);
  expect(await counts()).toMatchObject({ sent: 0, held: 15 });
});

test("a flood that stays under the hour's limit trips on the day's", async () => {
  await lowFloor();
  await established();
  await buy(8);
  await pass(2 * HOUR);
  await buy(8);
  expect((await brakes())[0].reason).toContain("16 messages in the last 24 hours. Its busiest day");
});

test.each([
  [3, ["It made 20 messages in the last hour. Its busiest hour in its backtest had 3, and the brake allows 15."]],
  [0, []],
])("a new flow is judged by a backtest that predicted %i messages, if any", async (orders, reasons) => {
  await lowFloor();
  if (orders > 0) await buy(orders);
  await pass(2 * DAY);
  const { id } = await shop.post("/flows", { name: "New", definition: chain(onPurchase(), email("mail")) });
  await shop.post(`/flows/${id}/backtests`, { from: "2026-05-01", to: "2026-06-03" });
  await server.drain(shop.id);
  await shop.post(`/flows/${id}/publish`);
  await buy(20);
  expect((await brakes()).map(({ reason }) => reason)).toEqual(reasons);
});

test("a new flow is not braked on a few days of history", async () => {
  await lowFloor();
  await established(undefined, { days: 6 });
  await buy(1);
  await pass(300 * SECOND);
  await buy(30);
  expect(await counts()).toMatchObject({ sent: 31, held: 0 });
});

test.each([
  ["a campaign", once],
  ["a weekly schedule", (segmentId) => node("start", "schedule-trigger", { cron: "0 9 * * 2", segmentId })],
  ["a date trigger", () => node("start", "date-trigger", { attribute: "birthday", yearly: true, at: "09:00" })],
])("%s does not trip it", async (_name, trigger) => {
  await lowFloor();
  await campaignTo(20, trigger);
  await pass(22 * HOUR);
  expect(await counts()).toMatchObject({ sent: 20, held: 0 });
});

test("a night's messages that quiet hours let go together do not trip it", async () => {
  await lowFloor();
  await shop.request("PATCH", "/messaging", { quietHours: { from: "11:00", to: "08:00" } });
  const flowId = await established();
  await query(
    server.databaseUrl,
    `INSERT INTO messages ("tenantId", id, "flowId", "nodeId", "to", subject, text, status, "createdAt")
     SELECT "tenantId", gen_random_uuid(), "flowId", "nodeId", "to", '', '', status, "createdAt" - hours * interval '1 hour'
     FROM messages, generate_series(1, 5) hours WHERE "flowId" = $1`,
    [flowId],
  );
  for (let round = 0; round < 3; round++) await buy(8).then(() => pass(2 * HOUR));
  expect(await counts()).toMatchObject({ queued: 24 });
  await pass(14 * HOUR);
  expect(await counts()).toMatchObject({ sent: 24, held: 0 });
});

test("what fell due while a flow was paused does not trip it", async () => {
  await lowFloor();
  const flowId = await established(chain(onPurchase(), wait(5, "days"), email("mail")));
  for (let day = 0; day < 3; day++) await buy(8).then(() => pass(DAY));
  await shop.post(`/flows/${flowId}/pause`);
  await pass(10 * DAY);
  await shop.post(`/flows/${flowId}/resume`);
  await pass(SECOND);
  expect(await counts()).toMatchObject({ sent: 24, held: 0 });
});

test("a tenant from before the brake goes on as it did, until it turns the brake on", async () => {
  const migration = readFileSync("prisma/migrations/20261220080000_backtests_and_brakes/migration.sql", "utf8");
  await query(server.databaseUrl, `${/UPDATE tenants SET brake[^;]*/.exec(migration)[0]} WHERE id = $1`, [shop.id]);
  await lowFloor();
  await established();
  await buy(15);
  await configure({ volume: { on: true } });
  await buy(1);
  expect(await counts()).toMatchObject({ sent: 15, held: 1 });
});

test.each([
  ["bounces", "hard-bounce", "bounced"],
  ["complaints", "complained", "got a spam complaint"],
])("%s stop a campaign at the threshold, but not its transactional messages", async (cause, kind, words) => {
  await configure({ [cause]: { percent: 15, sample: 20 } });
  await campaignTo(20, once, wait(1, "hours"), email("more"), email("terms", "Terms", { transactional: true }));
  await pass(22 * HOUR);
  const sent = await shop.list("/messages?status=sent");
  await report(kind, sent.slice(0, 2));
  expect(await brakes()).toEqual([]);
  await report(kind, sent.slice(2, 3));
  await pass(HOUR);
  const brake = await shop.get(`/brakes/${(await brakes())[0].id}`);
  expect(brake.reason).toBe(
    `Of 20 messages sent in the last 24 hours, 3 ${words}. That is 15%, and the brake trips at 15%.`,
  );
  expect([brake.held, brake.evidence.length]).toEqual([17, 3]);
  expect((await shop.subjects()).filter((subject) => subject === "Terms").length).toBeGreaterThanOrEqual(17);
  await decide("release");
  await report(kind, sent.slice(3, 8));
  expect(await brakes()).toHaveLength(1);
});

test.each([
  ["hard-bounce", 30],
  ["complained", 3],
])("by default, %s trips it at %i of a thousand", async (kind, count) => {
  await campaignTo(1_000, once);
  await pass(22 * HOUR);
  const sent = await shop.list("/messages?status=sent");
  await report(kind, sent.slice(0, count - 1));
  expect([sent.length, await brakes()]).toEqual([1_000, []]);
  await report(kind, sent.slice(count - 1, count));
  expect(await brakes()).toHaveLength(1);
});

test("a few sends that all bounce are too small a sample", async () => {
  await shop.publish(chain(onPurchase(), email("mail")));
  await buy(25);
  await report("hard-bounce", await shop.list("/messages"));
  expect(await brakes()).toEqual([]);
});

test("blank variables trip it once there is a sample, and a release sends only what is whole", async () => {
  await shop.publish(chain(onPurchase(), email("mail", "Hello {{ contact.firstName }}")));
  await buy(99);
  expect(await brakes()).toEqual([]);
  await buy(1);
  await buy(1, { context: { traits: { email: "named@example.com", firstName: "Ada" } } });
  expect(await brakes()).toMatchObject([{ cause: "blanks", held: 1, figures: { count: 100, total: 100 } }]);
  await decide("release");
  await pass(SECOND);
  expect(await counts()).toMatchObject({ sent: 1, held: 100 });
});

test("a bad threshold is refused, and a change leaves the other values", async () => {
  const refused = await shop.request("PATCH", "/brake-settings", { volume: { times: 1 } });
  expect([refused.status, refused.body.message]).toEqual([400, expect.stringContaining("at least 1.5")]);
  await configure({ bounces: { percent: 4 } });
  await configure({ bounces: { on: false } });
  expect((await shop.get("/brake-settings")).bounces).toEqual({ on: false, percent: 4, sample: 200 });
});
