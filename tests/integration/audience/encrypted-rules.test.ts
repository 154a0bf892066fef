import fc from "fast-check";
import { expect, test } from "vitest";
import { chain, email, HOUR, node, onPurchase } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();
const encrypt = (shop, key, type, queryType, bounds = {}) =>
  shop.post("/fields", { key, type, encryption: { queryType, ...bounds } });
const count = async (shop, rule) => (await shop.post("/segments/preview", { rule })).count;
const refusal = async (shop, rule) => (await shop.request("POST", "/segments/preview", { rule })).body.message;

test("a rule counts the same on an encrypted field as on a plain one with the same values", async () => {
  const shop = await createTenant(server);
  const numbers = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -1e15, max: 1e15, noNaN: true }));
  const dates = fc
    .date({ min: new Date("2026-02-01"), max: new Date("2026-04-01"), noInvalidDate: true })
    .map((date) => date.toISOString().slice(0, 10));
  const texts = fc.constantFrom("a", "A", "b", "");
  const kinds = { number: numbers, date: dates, text: texts };
  for (const type of Object.keys(kinds)) {
    await shop.post("/fields", { key: `plain_${type}`, type });
    await encrypt(shop, `sealed_${type}`, type, type === "text" ? "equality" : "range");
  }
  const people = fc.sample(fc.record(kinds, { requiredKeys: [] }), { seed: 9, numRuns: 60 });
  const twice = (values) =>
    Object.entries(values).flatMap(([type, value]) => ["plain", "sealed"].map((kind) => [`${kind}_${type}`, value]));
  await shop.send(...people.map((values, index) => identify(`c${index}`, Object.fromEntries(twice(values)))));
  await server.drain(shop.id);

  const stored = (type) => fc.constantFrom(...people.flatMap((values) => values[type] ?? []));
  const testOf = (type, ops, value) => fc.record({ type: fc.constant(type), op: fc.constantFrom(...ops), value });
  const ORDERED = ["eq", "neq", "gt", "gte", "lt", "lte", "set", "notSet"];
  const tests = fc.oneof(
    testOf("number", ORDERED, fc.oneof(numbers, stored("number"))),
    testOf("date", ORDERED, fc.oneof(stored("date"), fc.constantFrom("2026-03", "2026-03-02T10:00", "", "x"))),
    testOf(
      "date",
      ORDERED,
      stored("date").map((day) => `${day}T23:00:00-05:00`),
    ),
    testOf("date", ["withinLastDays", "withinNextDays", "olderThanDays"], fc.nat(20)),
    testOf("text", ["eq", "neq", "set", "notSet"], texts),
  );
  const counts = new Set();
  await fc.assert(
    fc.asyncProperty(tests, async ({ type, ...test }) => {
      const plain = await count(shop, { field: `attributes.plain_${type}`, ...test });
      counts.add(plain);
      expect(await count(shop, { field: `attributes.sealed_${type}`, ...test })).toBe(plain);
    }),
    { seed: 9, numRuns: 100 },
  );
  expect(counts.size).toBeGreaterThan(15);
});

test("a rule that the index cannot answer is refused with the reason, in a segment and in a flow", async () => {
  const shop = await createTenant(server);
  await encrypt(shop, "notes", "text", "none");
  await encrypt(shop, "ssn", "text", "equality");
  const onNotes = { field: "attributes.notes", op: "set" };
  expect(await refusal(shop, onNotes)).toBe(
    "“notes” is encrypted, and its query type is “none”, so no rule can use it.",
  );
  expect(await refusal(shop, { field: "attributes.ssn", op: "gt", value: "1" })).toContain("“equality”");
  expect(await refusal(shop, { field: "attributes.ssn", op: "contains", value: "1" })).toContain("look inside");

  const definition = chain(onPurchase(), node("if", "if-else", { rule: onNotes }), { true: email("mail") });
  const { id } = await shop.post("/flows", { name: "Flow", definition });
  expect((await shop.request("POST", `/flows/${id}/publish`)).body.issues).toEqual([
    expect.objectContaining({ nodeId: "if", message: expect.stringContaining("“none”") }),
  ]);
});

test("a field is not encrypted in a way that would stop a segment", async () => {
  const shop = await createTenant(server);
  await shop.post("/segments", { name: "Adults", rule: { field: "attributes.age", op: "gte", value: 18 } });
  const field = { key: "age", type: "number", encryption: { queryType: "equality" } };
  expect(await shop.request("POST", "/fields", field)).toMatchObject({
    status: 409,
    body: { message: expect.stringContaining("The segment “Adults” would stop working") },
  });
  expect(await shop.list("/fields")).toEqual([]);
});

test("a value outside its bounds is left out, with a note that does not quote it", async () => {
  const shop = await createTenant(server);
  await encrypt(shop, "salary", "number", "range", { min: 0, max: 1_000_000 });
  await shop.send(identify("a", { salary: 7_654_321 }));
  await server.drain(shop.id);
  expect((await shop.list("/events"))[0].reason).toBe("salary must be 1000000 or below, so its value was left out.");
  expect((await shop.list("/contacts"))[0].attributes).toEqual({});
});

test("a birthday that is encrypted still starts its flow", async () => {
  const shop = await createTenant(server);
  await encrypt(shop, "born", "date", "range");
  const today = server.clock.now().toISOString().slice(5, 10);
  await shop.send(
    identify("a", { email: "a@example.com", born: `1990-${today}` }),
    identify("b", { email: "b@example.com", born: "1990-12-31" }),
  );
  await server.drain(shop.id);
  await shop.publish(chain(node("start", "date-trigger", { attribute: "born" }), email("mail")));
  server.clock.advance(HOUR);
  await server.drain(shop.id);
  expect((await shop.list("/messages")).map(({ to }) => to)).toEqual(["a@example.com"]);
});

test("a step may not copy an encrypted value to a plain attribute", async () => {
  const shop = await createTenant(server);
  await encrypt(shop, "ssn", "text", "none");
  const copy = node("copy", "update-contact", { attributes: { note: "Id {{ contact.attributes.ssn }}" } });
  await shop.publish(chain(onPurchase(), copy));
  await shop.send(identify("a", { ssn: "078-05-1120" }), purchase("a"));
  await server.drain(shop.id);
  expect((await shop.runs())[0]).toMatchObject({ status: "failed", error: { code: "PERMISSION_DENIED" } });
  expect((await shop.list("/contacts"))[0].attributes).toEqual({ ssn: "••••••" });
});

test("ciphertext that is moved to another contact, field or tenant does not open, and stops nobody else", async () => {
  const [shop, other] = [await createTenant(server), await createTenant(server)];
  for (const tenant of [shop, other]) {
    for (const key of ["ssn", "pin"]) await encrypt(tenant, key, "text", "none");
    await tenant.publish(chain(onPurchase(), email("mail", "Hello", { body: "{{ contact.attributes.ssn }}" })));
    await tenant.send(...["owner", "row", "field"].map((user) => identify(user, { ssn: user, pin: "1234" })));
  }
  await server.drain();
  const move = (from, tenant, user) =>
    query(
      server.databaseUrl,
      `UPDATE contacts SET secrets = jsonb_set(secrets, '{ssn}', ${from}) WHERE "tenantId" = '${tenant.id}' AND "externalId" = '${user}'`,
    );
  const owners = `(SELECT secrets -> 'ssn' FROM contacts WHERE "tenantId" = '${shop.id}' AND "externalId" = 'owner')`;
  await move(owners, shop, "row");
  await move("secrets -> 'pin'", shop, "field");
  await move(owners, other, "owner");

  await shop.send(purchase("row"), purchase("field"), purchase("owner"));
  await other.send(purchase("owner"));
  await server.drain();
  expect((await shop.list("/messages")).map(({ to }) => to)).toEqual(["owner@example.com"]);
  expect(await other.list("/messages")).toEqual([]);
  const refused = [...(await shop.list("/events?status=rejected")), ...(await other.list("/events?status=rejected"))];
  expect(refused.map(({ reason }) => reason)).toEqual(Array(3).fill(expect.stringContaining("cannot be decrypted")));
});
