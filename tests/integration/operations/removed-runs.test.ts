import { beforeEach, expect, onTestFinished, test } from "vitest";
import { chain, DAY, email, node, onPurchase, SECOND, wait } from "../../support/flows";
import { postResendEvent, resendEvent, webhookSecret } from "../../support/resend-events";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";
import { START_TIME } from "../../support/test-app";

const SECRET = webhookSecret("platform");
const server = sharedApp({ resendWebhookSecret: SECRET });
let shop;
beforeEach(async () => {
  server.clock.set(START_TIME);
  shop = await createTenant(server);
});

const FIRST_WEEK = "from=2026-03-01&to=2026-03-08";
const mail = (config = {}) =>
  email("mail", "Hello", { bodyType: "html", body: '<a href="https://shop.example/tea">Tea</a>', ...config });
const linkIn = ({ html }, purpose) => html.match(new RegExp(`http[^"]*/m/${purpose}/[\\w-]+`))[0];
const messageTo = async (to) => shop.get(`/messages/${(await shop.list("/messages")).find((one) => one.to === to).id}`);
const left = async () => [await shop.total("/runs"), await shop.total("/messages")];

async function pass(milliseconds) {
  await server.drain(shop.id);
  server.clock.advance(milliseconds);
  await server.drain(shop.id);
}
const send = (...events) => shop.send(...events).then(() => pass(0));

async function removeAfter(days) {
  await pass(days * DAY);
  await shop.put("/privacy/retention", { runDays: 30 });
  await pass(0);
}

test("the preview counts what goes, and nothing goes early, while in use, or from another tenant", async () => {
  const other = await createTenant(server);
  await other.publish(chain(onPurchase(), mail()));
  await other.send(purchase("ann"));
  await server.drain(other.id);
  await shop.publish(chain(onPurchase(), mail()));
  await shop.publish(chain(onPurchase(), mail(), wait(400, "days")));
  await shop.publish(chain(onPurchase(), email("held", "{{ missing }}")));
  await send(purchase("ann"));
  const preview = () => shop.post("/privacy/retention/preview", { runDays: 30 });
  await pass(29 * DAY);
  expect(await preview()).toMatchObject({ runs: 0, messages: 0 });
  await pass(2 * DAY);
  expect(await preview()).toMatchObject({ runs: 1, messages: 1 });
  await removeAfter(0);
  expect(await left()).toEqual([2, 2]);
  expect([await shop.list("/runs"), await shop.list("/messages")].map(({ length }) => length)).toEqual([2, 2]);
  expect([await other.total("/runs"), await other.total("/messages")]).toEqual([1, 1]);
  expect((await shop.request("PUT", "/privacy/retention", { runDays: 29 })).body.message).toContain("from 30 to");
});

test("a message of no run is removed too", async () => {
  await shop.publish(chain(onPurchase(), mail()));
  await send(purchase("ann"));
  await query(server.databaseUrl, `UPDATE messages SET "runId" = NULL WHERE "tenantId" = $1`, [shop.id]);
  await removeAfter(31);
  expect(await left()).toEqual([0, 0]);
});

test.each([
  ["once", { reentry: "once" }],
  ["after a period", { reentry: "after-period", reentryPeriod: { duration: 90, unit: "days" } }],
])("a flow that takes people %s remembers them, through a merge, and says why", async (_name, entry) => {
  const flowId = await shop.publish(chain(onPurchase(entry), mail()));
  await send({ ...purchase("ann", { order_id: "1" }), userId: undefined, anonymousId: "laptop" });
  await send(identify("42", { firstName: "Ann" }));
  await removeAfter(31);
  await send(identify("42", { email: "ann@example.com" }), purchase("42", { order_id: "2" }, { context: {} }));
  expect(await left()).toEqual([0, 0]);

  const [{ id }] = await shop.list("/contacts");
  const removed = { code: "removed", text: expect.stringMatching(/^Entered\./), orderId: "1" };
  expect((await shop.get(`/contacts/${id}/why?flowId=${flowId}`)).occasions).toMatchObject([
    { code: "reentry" },
    removed,
  ]);
  expect((await shop.get(`/contacts/${id}/why/order?orderId=1`)).items).toMatchObject([{ occasions: [removed] }]);
  const [first] = await shop.list("/events");
  expect((await shop.get(`/events/${first.id}`)).entries).toMatchObject([{ reason: removed.text, runId: null }]);
});

test("a campaign that fires again, or a repeated idempotency key, starts nothing", async () => {
  await send(identify("ann", { email: "ann@example.com" }));
  const { id: segmentId } = await shop.post("/segments", { name: "Everyone", rule: { all: [] } });
  const at = new Date(START_TIME.getTime() + DAY);
  await shop.publish(chain(node("start", "campaign-trigger", { segmentId, sendAt: at }), mail()));
  const manual = await shop.publish(chain(node("start", "manual-trigger"), mail()));
  const start = () => shop.post(`/flows/${manual}/runs`, { email: "ann@example.com", idempotencyKey: "once" });
  const started = await start();
  await pass(DAY);
  expect(await left()).toEqual([2, 2]);
  await removeAfter(31);

  const rearm = `UPDATE triggers SET "dueAt" = $2, "firedAt" = NULL WHERE "tenantId" = $1 AND "firedAt" IS NOT NULL RETURNING 1`;
  expect(await query(server.databaseUrl, rearm, [shop.id, at])).toHaveLength(1);
  expect(await start()).toEqual(started);
  await pass(SECOND);
  expect(await left()).toEqual([0, 0]);
});

test("the frequency cap and rules on messages count removed ones, even when set afterwards", async () => {
  await shop.publish(chain(onPurchase(), mail()));
  await send(purchase("ann"));
  await removeAfter(31);
  const received = { messages: { did: "received" }, op: "gte", value: 1 };
  const segment = await shop.post("/segments", { name: "Mailed", rule: received });
  await shop.publish(chain(onPurchase({ audience: { not: received } }), email("first", "Your first email")));
  await shop.request("PATCH", "/messaging", { cap: { count: 1, days: 365, then: "skip" } });
  await pass(0);
  expect(await shop.total(`/contacts?segmentId=${segment.id}`)).toBe(1);
  await send(purchase("ann"));
  expect(await shop.list("/messages")).toMatchObject([{ subject: "Hello", status: "skipped" }]);
});

test("a removed message's links still lead on, and its unsubscribe link still opts out", async () => {
  await shop.publish(chain(onPurchase(), mail()));
  await send(purchase("ann"));
  const message = await messageTo("ann@example.com");
  await removeAfter(31);
  expect(await left()).toEqual([0, 0]);

  const click = await fetch(linkIn(message, "click"), { redirect: "manual" });
  expect(click.headers.get("location")).toBe("https://shop.example/tea");
  const body = new URLSearchParams({ "List-Unsubscribe": "One-Click" });
  expect((await fetch(linkIn(message, "unsubscribe"), { method: "POST", body })).status).toBe(200);
  await send(purchase("ann"));
  expect(await shop.list("/contacts")).toMatchObject([{ emailConsent: "unsubscribed" }]);
  expect(await shop.list("/messages")).toMatchObject([{ status: "skipped" }]);
});

test("a spam report about a removed message suppresses its address", async () => {
  const resend = await startResendStandIn();
  server.app.config.resend = resend.config;
  onTestFinished(() => (delete server.app.config.resend, resend.close()));
  await shop.publish(chain(onPurchase(), mail()));
  await send(purchase("ann"));
  await removeAfter(31);
  expect(await left()).toEqual([0, 0]);
  const event = resendEvent("email.complained", resend.emails[0]);
  await postResendEvent(`${server.url}/api/providers/resend`, SECRET, server.clock.now(), event);
  expect(await shop.list("/suppressions")).toMatchObject([{ address: "ann@example.com", cause: "complaint" }]);
});

test("reports, revenue, reasons, goals and the holdout's lift are the same afterwards", async () => {
  const joined = node("start", "event-trigger", { event: "Joined" });
  const settings = { holdoutPercent: 30, goal: { event: "Order Completed", withinDays: 7 } };
  const flowId = await shop.publish({ ...chain(joined, mail()), settings });
  await send(...Array.from({ length: 40 }, (_, index) => track(`person${index}`, "Joined")));
  const [buyer, browser] = (await shop.list("/messages")).map(({ to }) => to);
  for (const to of [buyer, browser]) await fetch(linkIn(await messageTo(to), "click"), { redirect: "manual" });
  await pass(DAY);
  await send(purchase(buyer.split("@")[0]));
  await pass(100 * DAY);

  const figures = async () => [
    await shop.get(`/reports?${FIRST_WEEK}&flowId=${flowId}`),
    await shop.get(`/reports/experiments?flowId=${flowId}`),
    await shop.get(`/flows/${flowId}/why?${FIRST_WEEK}`),
    (await shop.get(`/flows/${flowId}/counts`)).goal,
  ];
  const before = await figures();
  expect(before[0].totals).toMatchObject({ entered: 40, clicked: 2, converted: 1 });
  await removeAfter(0);
  expect(await left()).toEqual([1, 1]);
  expect(await figures()).toEqual(before);
  const [heldOut] = await shop.list(`/reports/people?flowId=${flowId}&metric=entered&group=holdout`);
  expect(heldOut).toMatchObject({ runId: null, address: expect.stringContaining("person") });

  await shop.put("/privacy/retention", { runDays: 30, messageBodyDays: 30 });
  await pass(0);
  expect(await messageTo(buyer)).toMatchObject({ bodyRemovedAfter: 30 });
  expect(await figures()).toEqual(before);
});

test("erasure takes the records of removed runs and messages, with the address that they had then", async () => {
  await shop.publish(chain(onPurchase(), mail()));
  await send(purchase("ann"));
  await removeAfter(31);
  await send(identify("ann", { email: "new@example.com" }));
  const [{ id }] = await shop.list("/contacts");
  expect(await shop.get(`/contacts/${id}/export`)).toMatchObject({
    removedRuns: [{}],
    removedMessages: [{ to: "ann@example.com" }],
  });
  await shop.post(`/contacts/${id}/erase`);
  const records = `SELECT FROM removed_runs WHERE "tenantId" = $1 UNION ALL SELECT FROM removed_messages WHERE "tenantId" = $1`;
  expect(await query(server.databaseUrl, records, [shop.id])).toEqual([]);
  await send(purchase("ann"));
  expect(await shop.subjects()).toEqual([]);
});
