import fc from "fast-check";
import { expect, test } from "vitest";
import { toMajor, toMinor } from "@/flow/money";
import { evaluateRule } from "@/flow/rules/evaluate-rule";
import { ruleSchema } from "@/flow/rules/rule";

const order = (day, totalMinor, sku) => ({
  orderedAt: Date.parse(day),
  totalMinor,
  currency: "GBP",
  items: [{ sku, productId: null, category: null }],
});
const facts = (attributes = {}) => ({
  now: new Date("2026-07-01T00:00:00Z"),
  tenant: { id: "t", name: "Shop", timezone: "Europe/London", currency: "GBP" },
  segments: new Map(),
  contact: { email: "a@example.com", attributes },
  orders: [
    order("2026-01-10T12:00:00Z", 1000, "TEA"),
    order("2026-05-31T23:30:00Z", 2050, "TEA"),
    order("2026-06-20T00:00:00Z", 500, "MUG"),
  ],
});

test.each([
  [{}, "count", 3],
  [{ skus: ["TEA"] }, "total", 30.5],
  [{ skus: ["TEA"], withinDays: 90 }, "count", 1],
  [{ from: "2026-06-01" }, "count", 2],
  [{ from: "2026-01-10T12:00:00Z", to: "2026-06-20T00:00:00Z" }, "count", 2],
])("orders narrowed by %j have the %s %d", (orders, measure, value) => {
  expect(evaluateRule({ orders, measure, op: "eq", value }, facts()).matches).toBe(true);
});

test("a missing or mistyped value passes only neq and notSet", () => {
  const passing = (attributes) =>
    ["eq", "neq", "gt", "gte", "lt", "lte", "contains", "notSet"].filter(
      (op) => evaluateRule({ field: "attributes.age", op, value: 30 }, facts(attributes)).matches,
    );
  expect(passing({})).toEqual(["neq", "notSet"]);
  expect(passing({ age: "30" })).toEqual(["neq"]);
  expect(passing({ age: 30 })).toEqual(["eq", "gte", "lte"]);
});

test("a rule and its negation partition the contacts", () => {
  const value = fc.oneof(fc.integer({ min: 0, max: 3 }), fc.constantFrom("", "a", "b"), fc.boolean());
  const leaf = fc.record({
    field: fc.constantFrom("attributes.x", "attributes.y"),
    op: fc.constantFrom("eq", "neq", "gt", "lte", "contains", "set"),
    value,
  });
  const matches = (rule, attributes) => evaluateRule(ruleSchema.parse(rule), facts(attributes)).matches;
  fc.assert(
    fc.property(
      fc.array(leaf, { maxLength: 4 }),
      fc.record({ x: value, y: fc.jsonValue() }, { requiredKeys: [] }),
      (parts, attributes) => {
        expect(matches({ all: parts }, attributes)).toBe(
          !matches({ any: parts.map((part) => ({ not: part })) }, attributes),
        );
      },
    ),
    { seed: 1 },
  );
});

test("a contact added this evening in New York was added today, though it is tomorrow in UTC", () => {
  const now = new Date("2026-07-01T02:00:00Z");
  const evening = {
    ...facts(),
    now,
    tenant: { timezone: "America/New_York" },
    contact: { createdAt: now.toISOString() },
  };
  expect(evaluateRule({ field: "createdAt", op: "withinLastDays", value: 0 }, evening).matches).toBe(true);
});

test("a rule that is too deep or too large is refused", () => {
  const deep = Array.from({ length: 13 }).reduce((rule) => ({ not: rule }), { all: [] });
  expect(ruleSchema.safeParse(deep).error.issues[0].message).toBe("can nest 12 levels at most");
  expect(ruleSchema.safeParse({ any: Array(200).fill({ all: [] }) }).error.issues[0].message).toBe(
    "can have 200 parts at most",
  );
});

test("money keeps each currency's own decimals", () => {
  expect([toMinor(1.005, "GBP"), toMinor(1500, "JPY"), toMinor(1.234, "KWD"), toMajor(1999n, "USD")]).toEqual([
    101, 1500, 1234, 19.99,
  ]);
});
