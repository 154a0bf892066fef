import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateRule } from "@/flow/rules/evaluate-rule";
import { ruleSchema } from "@/flow/rules/rule";
import { loadContacts } from "@/server/audience/contacts/contact-facts";
import { matchingContacts } from "@/server/audience/segments/rule-to-sql";
import { RunContexts } from "@/server/engine/runs/run-contexts";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, onPurchase } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const oneOf = (...values) => fc.constantFrom(...values);
// In Auckland, where the tenant is, it is 01:00 on 3 March, and the day began at 11:00 UTC.
const dated = oneOf(
  ...["2026-03-02", "2026-03-03", "2026-03-04", "2026-03-03T10:00", "2026-03-03 sale", "2026-02-30T12:00:00Z"],
  ...["2026-03-02T10:59:59.9999999Z", "2026-03-02T11:00:00Z", "2026-03-03T00:00+13", "2026-03-02 03:00:00 -0800"],
  ...["2026-03-03t11:00:00.5z", "2026-03-01 23:30:00 UTC", "2026-03-04T00:00:00+14:00", "2026-03-02T12:00:00.000Z"],
  ...["2026-03-02T24:00:00Z", "2026-03-02T12:00:00+99:00", "0000-01-01T00:00:00Z", "2024-02-29T12:00GMT"],
);
const scalar = oneOf(
  0,
  1,
  1.5,
  -2,
  10,
  1e21,
  true,
  false,
  "",
  " ",
  "1",
  "10",
  "a",
  "A",
  "ab",
  "É",
  "é",
  "ß",
  "İ",
  "😀",
  "\uFFFD",
  "%",
  "_",
  ".",
  "[",
  "\\",
  "'",
  "2026-03-02",
  "2026-03-03T01:00:00Z",
  "2026-02-20",
  "2026-13-45",
  "C1@example.com ",
);
const anyValue = fc.oneof(
  { weight: 4, arbitrary: scalar },
  { weight: 3, arbitrary: dated },
  fc.array(fc.oneof(scalar, fc.array(scalar, { maxLength: 1 })), { maxLength: 3 }),
  fc.record({ y: scalar, 0: scalar }),
  fc.constant(null),
);
const data = fc.record({ x: anyValue, z: anyValue }, { requiredKeys: [] });
const daysAgo = oneOf(0, 0.5, 1, 2, 7, 30, 400);
const comparison = oneOf("eq", "neq", "gt", "gte", "lt", "lte");
const withinDays = oneOf(0.5, 1, 7, 30);

const LINES = [
  { sku: "A", category: "Tea" },
  { product_id: "B" },
  { sku: "C", product_id: "A" },
  // These are found by the store's ids: a variant's under an old or another's SKU, and a product's alone.
  { sku: "OLD", variant_id: "v1" },
  { sku: "A", variant_id: "v2", product_id: "p" },
  { sku: "GONE", product_id: "p" },
];

async function listProducts(shop) {
  const item = (sku, categories, parentSku?) => ({ sku, name: sku, price: 1, categories, parentSku });
  await shop.post("/products", {
    items: [item("A", ["Gifts"]), item("B", ["Sale"], "P"), item("C", [], "UNLISTED"), item("P", ["Pots", "Tea"])],
  });
  await shop.post("/products", { items: [item("V1", ["Gifts"], "P"), { ...item("V2", []), removed: true }] });
  for (const ids of [
    ["P", null],
    ["V1", "v1"],
    ["V2", "v2"],
  ])
    await query(
      server.databaseUrl,
      `UPDATE products SET "productId" = 'p', "variantId" = $2 WHERE sku = $1 AND listed`,
      ids,
    );
}

const person = fc.record({
  attributes: data,
  firstName: oneOf(undefined, "a", "É", "10"),
  tags: fc.subarray(["a", "A", "10"]),
  orders: fc.array(
    fc.record({
      daysAgo,
      total: oneOf(0, 1.5, 10, -2),
      currency: oneOf("GBP", "GBP", "JPY"),
      refund: oneOf(0, 0, 1, "all", "cancel"),
      products: fc.subarray(LINES),
      source: oneOf(undefined, "web", "pos", "2026-03-02"),
      country: oneOf(undefined, "GB", "nz"),
      discount_codes: oneOf(undefined, [], ["A"], ["A", "10"]),
      paid_total: oneOf(undefined, 1, 10),
    }),
    { maxLength: 3 },
  ),
  views: fc.array(fc.record({ daysAgo, properties: data }), { maxLength: 3 }),
});

const valueTest = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ op: fc.oneof(comparison, oneOf("contains", "contains", "set", "notSet")), value: scalar }),
  },
  { weight: 2, arbitrary: fc.record({ op: comparison, value: dated }) },
  fc.record({ op: oneOf("withinLastDays", "withinNextDays", "olderThanDays"), value: oneOf(0, 1, 10, 11) }),
);
const testOf = (key, ...names) =>
  fc.tuple(oneOf(...names), valueTest).map(([name, test]) => ({ [key]: name, ...test }));
const detailTest = fc.oneof(
  testOf("property", "source", "country", "discountCodes", "paidTotal", "status"),
  fc.record({
    property: oneOf("source", "country"),
    op: oneOf("eq", "neq", "contains"),
    value: oneOf("web", "GB", "NZ"),
  }),
  fc.record({ property: oneOf("discountCodes"), op: oneOf("contains"), value: oneOf("A", "10") }),
);
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });

function rules(segmentIds, flowId, ordersWeight = 2) {
  const amount = { op: comparison, value: oneOf(0, 1, 1.5, 2, 7, 10) };
  const moment = oneOf("2026-03-01", "2026-03-03", "2026-02-23T12:00:00Z", "2026-03-01T23:00:00+11:00");
  const leaf = fc.oneof(
    {
      weight: 4,
      arbitrary: testOf(
        "field",
        "attributes.x",
        "attributes.x",
        "attributes.z",
        "attributes.x.y",
        "attributes.x.0",
        "attributes.x.length",
        "firstName",
        "email",
        "tags",
        "createdAt",
        "emailConsent",
      ),
    },
    {
      weight: ordersWeight,
      arbitrary: fc.record({
        orders: some({
          skus: fc.subarray(["A", "B", "P", "V1", "V2", "UNLISTED"], { maxLength: 2 }),
          categories: fc.subarray(["Tea", "Gifts", "Pots", "Sale"], { maxLength: 1 }),
          where: fc.array(detailTest, { maxLength: 2 }),
          withinDays,
          from: moment,
          to: moment,
        }),
        measure: oneOf("count", "total", "daysSinceFirst", "daysSinceLast"),
        ...amount,
      }),
    },
    fc.record({
      events: some(
        {
          name: oneOf("Viewed", "Order Completed"),
          withinDays,
          where: fc.array(testOf("property", "x", "x.y", "z"), { maxLength: 2 }),
        },
        ["name"],
      ),
      ...amount,
    }),
    fc.record({
      messages: some(
        { did: oneOf("received", "opened", "clicked"), withinDays, flowId: oneOf(flowId, crypto.randomUUID()) },
        ["did"],
      ),
      ...amount,
    }),
    ...segmentIds.map((segment) => fc.constant({ segment })),
  );
  const group = (part) =>
    fc.oneof(
      part,
      fc.record({ not: part }),
      fc.record({ all: fc.array(part, { maxLength: 3 }) }),
      fc.record({ any: fc.array(part, { maxLength: 3 }) }),
    );
  return fc
    .oneof({ weight: 3, arbitrary: leaf }, group(group(leaf)))
    .map((rule) => ruleSchema.parse(JSON.parse(JSON.stringify(rule))));
}

test.each(["without", "with"])(
  "SQL and the in-memory evaluator pick the same contacts, %s a catalogue",
  async (kind) => {
    const shop = await createTenant(server, { timezone: "Pacific/Auckland" });
    const flowId = await shop.publish(chain(onPurchase(), email("mail")));
    const when = (days) => ({ timestamp: new Date(server.clock.now() - days * DAY) });
    const people = fc.sample(person, { seed: 3, numRuns: 60 });
    await shop.send(
      ...people.flatMap(({ attributes, firstName, orders, views }, index) => [
        identify(`c${index}`, { ...attributes, firstName }),
        ...views.map(({ daysAgo, properties }) => track(`c${index}`, "Viewed", properties, when(daysAgo))),
        ...orders.flatMap(({ daysAgo, refund, ...order }, number) => {
          const order_id = `${index}-${number}`;
          const refunds = refund
            ? [
                track(`c${index}`, refund === "cancel" ? "Order Cancelled" : "Order Refunded", {
                  order_id,
                  total: refund === 1 ? 1 : undefined,
                }),
              ]
            : [];
          return [purchase(`c${index}`, { ...order, order_id }, when(daysAgo)), ...refunds];
        }),
      ]),
    );
    await server.drain();
    if (kind === "with") await listProducts(shop);
    for (const [index, { tags }] of people.entries())
      await query(server.databaseUrl, `UPDATE contacts SET tags = $1 WHERE "externalId" = $2`, [tags, `c${index}`]);
    await query(
      server.databaseUrl,
      `UPDATE messages SET "openedAt" = "sentAt" - length("to") % 3 * interval '1 day', "clickedAt" = CASE WHEN "to" < 'c3' THEN "sentAt" END`,
    );

    const segmentIds = [];
    for (const seed of [1, 2])
      segmentIds.push(
        (
          await shop.post("/segments", {
            name: "S",
            rule: fc.sample(rules(segmentIds, flowId), { seed, numRuns: 1 })[0],
          })
        ).id,
      );
    const ids = (await shop.list("/contacts")).map(({ id }) => id);
    let telling = 0;

    await inTenant(server.app, shop.id, async (scope) => {
      const contacts = [...(await loadContacts(scope, ids)).values()];
      await fc.assert(
        fc.asyncProperty(rules(segmentIds, flowId, kind === "with" ? 20 : 2), async (rule) => {
          const runContexts = await RunContexts.load(scope, [{ rules: [rule], templateIds: [], contentKeys: [] }], ids);
          const inMemory = contacts
            .filter((contact) => evaluateRule(rule, runContexts.of(contact)).matches)
            .map(({ id }) => id);
          const inSql = await scope.tx.$queryRaw`SELECT c.id ${matchingContacts(scope, rule, runContexts.of(null))}`;
          expect(inSql.map(({ id }) => id).sort()).toEqual(inMemory.sort());
          if (inMemory.length > 0 && inMemory.length < ids.length) telling++;
        }),
        { seed: 7, numRuns: 1_000 },
      );
    });
    expect(telling).toBeGreaterThan(kind === "with" ? 200 : 300);
  },
);
