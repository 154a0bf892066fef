import { expect, test } from "vitest";
import { chain, email, HOUR, node, onPurchase } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();
const inLosAngeles = () => createTenant(server, { timezone: "America/Los_Angeles" });
const count = async (shop, field, op, value) =>
  (await shop.post("/segments/preview", { rule: { field, op, value } })).count;

test("a minute ago is today in a Los Angeles evening, in attributes, date fields and encrypted ones", async () => {
  server.clock.advance(Date.parse("2026-03-03T03:00:00Z") - server.clock.now().getTime());
  const shop = await inLosAngeles();
  await shop.post("/fields", { key: "typed", type: "date" });
  await shop.post("/fields", { key: "sealed", type: "date", encryption: { queryType: "range" } });
  const keys = ["free", "typed", "sealed", "declaredLater"];
  const all = (value) => Object.fromEntries(keys.map((key) => [key, value]));
  await shop.send(identify("instant", all("2026-03-03T02:59:00Z")), identify("bare", all("2026-03-03")));
  await server.drain(shop.id);
  await shop.post("/fields", { key: "declaredLater", type: "date" });

  for (const field of keys.map((key) => `attributes.${key}`))
    expect(
      [
        await count(shop, field, "withinLastDays", 7),
        await count(shop, field, "eq", "2026-03-02"),
        await count(shop, field, "gt", "2026-03-02"),
      ],
      field,
    ).toEqual([1, 1, 1]);
  expect([
    await count(shop, "createdAt", "eq", "2026-03-02"),
    await count(shop, "createdAt", "gte", "2026-03-03"),
  ]).toEqual([2, 0]);
});

test("an encrypted text that looks like an instant is only text, to a flow as to a segment", async () => {
  const shop = await inLosAngeles();
  await shop.post("/fields", { key: "note", type: "text", encryption: { queryType: "equality" } });
  const rule = { field: "attributes.note", op: "eq", value: "2026-03-02" };
  await shop.publish(chain(onPurchase(), node("if", "if-else", { rule }), { true: email("yes"), false: email("no") }));
  await shop.send(identify("a", { note: "2026-03-02T20:00:00Z" }), purchase("a"));
  await server.drain(shop.id);
  expect([await count(shop, rule.field, rule.op, rule.value), (await shop.runs())[0].steps[1].exit]).toEqual([
    0,
    "false",
  ]);
});

test("a date trigger fires on an instant's day in the shop's zone", async () => {
  server.clock.advance(Date.parse("2026-06-01T00:00:00Z") - server.clock.now().getTime());
  const shop = await inLosAngeles();
  await shop.send(
    identify("evening", { joined: "2020-06-03T03:00:00Z" }),
    identify("far", { joined: "2020-06-03T00:30:00+14:00", timezone: "Pacific/Kiritimati" }),
    identify("bare", { joined: "2020-06-03" }),
  );
  await shop.publish(chain(node("start", "date-trigger", { attribute: "joined" })));
  for (let step = 0; step < 24; step++) {
    server.clock.advance(3 * HOUR);
    await server.drain(shop.id);
  }
  expect((await shop.list("/runs")).map(({ contact, startedAt }) => [contact.externalId, startedAt])).toEqual([
    ["far", "2026-06-01T21:00:00.000Z"],
    ["evening", "2026-06-02T18:00:00.000Z"],
    ["bare", "2026-06-03T18:00:00.000Z"],
  ]);
});
