import { expect, test } from "vitest";
import { applyRetention, RETENTION_SLICE } from "@/server/operations/privacy/apply-retention";
import { chain, DAY, email, onPurchase, wait } from "../../support/flows";
import { importFile } from "../../support/imports";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const MONTH = { eventDays: 30, stepDays: 30, messageBodyDays: 30 };
const NOTHING = { events: 0, importRows: 0, steps: 0, messageBodies: 0, runs: 0, messages: 0 };
const preview = (shop) => shop.post("/privacy/retention/preview", MONTH);

async function pass(shop, days) {
  await server.drain(shop.id);
  server.clock.advance(days * DAY);
  await server.drain(shop.id);
}

test("nothing goes by default; a period removes what its preview counted, and then daily", async () => {
  const [shop, other] = [await createTenant(server), await createTenant(server)];
  await shop.post("/fields", { key: "health", type: "text", encryption: { queryType: "none" } });
  await shop.publish(
    chain(onPurchase({ reentry: "once" }), email("mail", "Care", { body: "{{ contact.attributes.health }}" })),
  );
  const segment = await shop.post("/segments", {
    name: "Visited",
    rule: { events: { name: "Visited" }, op: "gte", value: 1 },
  });
  const visit = track("ann", "Visited");
  await shop.send(identify("ann", { health: "asthma" }), visit, purchase("ann", { note: "marked" }), purchase("ann"));
  await other.send(visit);
  const { id: importId } = await importFile(server, shop, "contacts", "email\nnobody\nbob@example.com\n");
  await pass(shop, 29);
  expect(await preview(shop)).toEqual(NOTHING);
  await pass(shop, 2);
  await shop.send(track("bob", "Recent"));
  expect(await shop.get("/privacy/retention")).toEqual({
    eventDays: null,
    stepDays: null,
    messageBodyDays: null,
    runDays: null,
  });
  expect(await preview(shop)).toEqual({ ...NOTHING, events: 4, importRows: 1, steps: 2, messageBodies: 1 });
  expect(await shop.total(`/contacts?segmentId=${segment.id}`)).toBe(1);

  await shop.put("/privacy/retention", MONTH);
  await server.drain();
  expect(await preview(shop)).toEqual(NOTHING);
  expect(await shop.list("/events")).toMatchObject([{ name: "Recent" }]);
  expect(await other.total("/events")).toBe(1);
  expect(await shop.total(`/contacts?segmentId=${segment.id}`)).toBe(0);
  expect((await shop.get(`/imports/${importId}`)).notes).toEqual(["The refused rows were removed after 30 days."]);
  const [run] = await shop.runs();
  expect(run).toMatchObject({ status: "completed", steps: [], stepsRemovedAfter: 30 });
  expect(await shop.get(`/messages/${run.messages[0].id}`)).toMatchObject({
    status: "sent",
    subject: "Care",
    text: "",
    bodyRemovedAfter: 30,
  });
  const left = `SELECT FROM messages WHERE sealed IS NOT NULL UNION ALL SELECT FROM refused_entries UNION ALL SELECT FROM runs r WHERE r::text LIKE '%marked%'`;
  expect(await query(server.databaseUrl, left)).toEqual([]);
  expect(await shop.total(`/contacts/${run.contact.id}/orders`)).toBe(2);

  await shop.send(visit);
  expect(await shop.total("/events")).toBe(1);
  await pass(shop, 31);
  expect(await shop.total("/events")).toBe(0);
});

test.each([
  ["a waiting run", [wait(60, "days"), email("later")], "waiting"],
  ["a failed run", [email("broken", "{{ 1 | money: 'pounds' }}")], "failed"],
  ["a held message", [email("held", "{{ missing }}")], "completed"],
])("what %s needs is kept", async (_name, nodes, status) => {
  const shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), ...nodes));
  await shop.send(track("ann", "Before"));
  await pass(shop, 1);
  await shop.send(purchase("ann"), track("ann", "After"));
  await shop.put("/privacy/retention", MONTH);
  await pass(shop, 40);
  expect((await shop.list("/events")).map(({ name }) => name)).toEqual(["Order Completed", "After"]);
  const [run] = await shop.runs();
  expect(run).toMatchObject({ status, stepsRemovedAfter: null });
  expect(run.steps).not.toEqual([]);
  expect(
    await query(server.databaseUrl, `SELECT FROM messages WHERE "tenantId" = $1 AND "bodyRemovedAfter" IS NOT NULL`, [
      shop.id,
    ]),
  ).toEqual([]);
});

test("a slice is bounded, spares pending events, and stops when the period is turned off", async () => {
  const shop = await createTenant(server);
  await shop.send(track("ann", "Pending"));
  for (let batch = 0; batch < 3; batch++) await shop.send(...Array(RETENTION_SLICE / 2).fill({ type: "track" }));
  server.clock.advance(31 * DAY);
  await shop.put("/privacy/retention", MONTH);
  expect(await applyRetention(server.app, shop.id)).toEqual(server.clock.now());
  expect([await shop.total("/events?status=pending"), await shop.total("/events")]).toEqual([
    1,
    RETENTION_SLICE / 2 + 2,
  ]);
  await shop.put("/privacy/retention", {});
  expect(await applyRetention(server.app, shop.id)).toBeNull();
  expect(await shop.total("/events")).toBe(RETENTION_SLICE / 2 + 2);
});

test.each([0, 1.5, 4_000, "30"])("a period of %j is refused", async (eventDays) => {
  const { status, body } = await (await createTenant(server)).request("PUT", "/privacy/retention", { eventDays });
  expect([status, body.message]).toEqual([400, expect.stringContaining("from 1 to 3,650")]);
});
