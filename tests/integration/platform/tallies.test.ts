import { expect, test } from "vitest";
import { REPORT_METRICS } from "@/server/insights/reports/facts";
import { chain, DAY, email, HOUR, node, onPurchase, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const sql = (text, ...values) => query(server.databaseUrl, text, values);
const KEY = `"tenantId", kind, at, "subjectId", "nodeId", variant, state`;
const sums = () =>
  sql(`SELECT ${KEY}, sum(count)::int FROM tallies GROUP BY ${KEY} HAVING sum(count) <> 0 ORDER BY ${KEY}`);
const idOf = async (shop, name) => (await shop.list(`/contacts?email=${name}@example.com`))[0].id;

async function pass(milliseconds) {
  await server.drain();
  server.clock.advance(milliseconds);
  await server.drain();
}

async function expectRecount(shop, flowIds) {
  const count = async (table, where = "true") =>
    (await sql(`SELECT count(*)::int FROM ${table} WHERE "tenantId" = $1 AND ${where}`, shop.id))[0].count;
  expect(await shop.get("/tenant/overview")).toMatchObject({
    contacts: await count("contacts"),
    orders: await count("orders"),
    activeRuns: await count("runs", `"endedAt" IS NULL`),
    failedRuns: await count("runs", "status = 'failed'"),
    sentMessages: await count("messages", "status = 'sent'"),
  });
  const [segment] = await shop.list("/segments");
  const lists = ["/events", "/events?status=processed", "/runs?status=completed", "/messages", "/messages?status=held"];
  for (const path of [
    ...lists,
    "/contacts?tag=vip",
    "/contacts?consent=unsubscribed",
    `/contacts?segmentId=${segment.id}`,
  ])
    expect(await shop.total(path), path).toBe((await shop.list(path)).length);
  expect(segment.count).toBe(await count("segment_members"));
  expect((await shop.get("/tags")).items[0].count).toBe(await count("contacts", "'vip' = ANY(tags)"));

  for (const flowId of flowIds) {
    const ofFlow = `"flowId" = '${flowId}'`;
    for (const { nodeId, entered, waiting } of (await shop.get(`/flows/${flowId}/counts`)).nodes) {
      const here = `"nodeId" = '${nodeId}'`;
      const passed = await count(
        "steps",
        `${here} AND exit IS NOT NULL AND "runId" IN (SELECT id FROM runs WHERE ${ofFlow})`,
      );
      expect({ entered, waiting }).toEqual({
        entered: passed + (await count("runs", `${ofFlow} AND ${here} AND status <> 'completed'`)),
        waiting: await count("runs", `${ofFlow} AND ${here} AND "endedAt" IS NULL`),
      });
    }
  }
  for (const period of ["days=1", "days=60"]) {
    const { totals } = await shop.get(`/reports?${period}`);
    for (const metric of REPORT_METRICS)
      expect(totals[metric] ?? 0, metric).toBe((await shop.list(`/reports/people?${period}&metric=${metric}`)).length);
  }

  const kept = await sums();
  await sql("SELECT fold_tallies(id) FROM tenants");
  expect(await sums()).toEqual(kept);
  expect(await sql("SELECT FROM tallies")).toHaveLength(kept.length);
  await sql("CALL recount_tallies()");
  expect(await sums()).toEqual(kept);
}

test("tallies equal a recount through sending, failure, merging, erasure and retention", async () => {
  // Ten minutes before midnight there, which is a quarter past an hour in UTC.
  server.clock.set(new Date("2026-03-07T18:05:00Z"));
  const [shop, other] = [await createTenant(server, { timezone: "Asia/Kathmandu" }), await createTenant(server)];
  const flowIds = [
    await shop.publish(
      chain(
        onPurchase(),
        email("thanks", "Thanks", { body: "<p>Hi</p>", bodyType: "html" }),
        wait(1, "days"),
        email("later"),
      ),
    ),
    await shop.publish(
      chain(node("start", "event-trigger", { event: "Broke" }), email("broken", "{{ 1 | money: 'pounds' }}")),
    ),
    await shop.publish(chain(node("start", "event-trigger", { event: "Held" }), email("held", "{{ missing }}"))),
  ];
  await shop.post("/segments", { name: "Buyers", rule: { orders: {}, measure: "count", op: "gte", value: 1 } });
  await other.publish(chain(onPurchase(), email("theirs")));
  await other.send(purchase("ann"));
  await shop.send(...["ann", "bob", "cat"].map((name) => purchase(name)), track("bob", "Broke"), track("cat", "Held"));
  await pass(HOUR / 4);
  const guest = { ...purchase("dan"), userId: undefined, anonymousId: "visitor" };
  await shop.send(guest, identify("member", {}), purchase("ann"));
  await pass(HOUR);
  const [ann, bob, cat] = [await idOf(shop, "ann"), await idOf(shop, "bob"), await idOf(shop, "cat")];
  await shop.post("/contacts/tags", { ids: [ann, bob, await idOf(shop, "dan")], add: ["vip"] });
  await shop.post("/contacts/tags", { ids: [bob], add: ["only-bob"] });
  await shop.put(`/contacts/${cat}/consent`, { emailConsent: "unsubscribed" });
  await sql(
    `UPDATE messages SET "deliveredAt" = "sentAt", "openedAt" = "sentAt", "clickedAt" = "sentAt" WHERE "contactId" = ANY($1)`,
    [ann, bob],
  );
  await sql(`UPDATE messages SET "bouncedAt" = "sentAt", "unsubscribedAt" = "sentAt" WHERE "contactId" = $1`, cat);
  await expectRecount(shop, flowIds);
  expect((await shop.get("/reports?days=2")).days).toMatchObject([
    { entered: 5, sent: 3, opened: 2, bounced: 1 },
    { entered: 2, sent: 2, opened: 1, bounced: 0 },
  ]);

  await shop.send(identify("member", { email: "dan@example.com" }));
  await pass(DAY);
  await shop.post(`/contacts/${bob}/erase`);
  expect(await sql("SELECT FROM tallies WHERE state = 'only-bob'")).toEqual([]);
  expect(await shop.total("/contacts")).toBe(3);
  await expectRecount(shop, flowIds);

  await shop.put("/privacy/retention", { eventDays: 30, stepDays: 30, messageBodyDays: 30 });
  await pass(32 * DAY);
  expect((await shop.get("/reports?days=60")).totals.trackable).toBe(4);
  await expectRecount(shop, flowIds);

  await sql("DELETE FROM tenants WHERE id = $1", shop.id);
  expect(await sql(`SELECT DISTINCT "tenantId" FROM tallies`)).toEqual([{ tenantId: other.id }]);
});

test("a search sees one tenant, with the index or without it", async () => {
  const [shop, other] = [await createTenant(server), await createTenant(server)];
  await shop.send(...["1", "2", "3"].map((id) => identify(id, { firstName: "Émile", lastName: `Zola_${id}` })));
  await other.send(identify("1", { firstName: "Émile" }));
  await server.drain();
  for (const statement of ["SELECT 'contacts_search'::regclass", "DROP EXTENSION pg_trgm CASCADE"]) {
    await sql(statement);
    const first = await shop.get("/contacts?search=éMIL&limit=2");
    expect(first).toMatchObject({ total: 3, items: [{ externalId: "3" }, { externalId: "2" }] });
    expect(await shop.get(`/contacts?search=éMIL&limit=2&cursor=${first.nextCursor}`)).toMatchObject({
      total: 3,
      items: [{ externalId: "1" }],
    });
    expect(await shop.total("/contacts?search=a_2 émile")).toBe(1);
    expect(await shop.total("/contacts?search=z_la")).toBe(0);
  }
  expect(await server.app.db.scoped.$queryRaw`SELECT id FROM searchable_contacts`).toEqual([]);
});
