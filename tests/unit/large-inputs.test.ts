import { expect, test } from "vitest";
import { matchedIn } from "@/flow/orders/matched-items";
import { endedByReorder } from "@/flow/orders/order-endings";
import { refundedAmount } from "@/flow/orders/refunded-amount";
import { evaluateRule } from "@/flow/rules/evaluate-rule";
import { Slots } from "@/flow/text/email-layout";
import { replacePassages } from "@/flow/text/passages";
import { productSplit } from "@/nodes/product-split";

const times = (length: number, make: (index: number) => any): any[] =>
  Array.from({ length }, (_, index) => make(index));
const item = (sku) => ({ sku, productId: null, name: null, category: null, quantity: 1, price: 1 });
const tenant = { id: "t", name: "Shop", timezone: "UTC", currency: "GBP" };
const facts = { now: new Date("2026-06-01"), tenant, segments: new Map(), contact: null, orders: [] };

/** Wraps the value so that it throws once its properties have been read more than `limit` times. */
function readAtMost(limit: number, value): any {
  return new Proxy(value, {
    get(target, key) {
      if (--limit < 0) throw new Error("Read too often.");
      return target[key];
    },
  });
}

test("a product split reads each branch's list once, whatever the size of the order", () => {
  const branches = times(50, (branch) => ({
    id: `exit-${branch}`,
    skus: readAtMost(
      20_000,
      times(5_000, (index) => `${branch}-${index}`),
    ),
  }));
  const items = times(5_000, (index) => item(`49-${index}`));
  const kept = items.map((item, position) => ({ item, position }));
  const context: any = { settings: { branches }, order: { items }, orderLines: () => ({ kept }) };
  expect(productSplit.decide(context)).toMatchObject({ exit: "exit-49", branches: [{ lines: times(5_000, Number) }] });
});

test("a rule reads its products and the orders at entry once, whatever the number of past orders", () => {
  const orders = times(5_000, (index) => ({ id: `o${index}`, orderedAt: 1, items: [item(`s${index}`)] }));
  const entered = {
    at: 1,
    orderIds: readAtMost(
      10_000,
      times(500, (index) => `o${index}`),
    ),
  };
  const skus = readAtMost(
    10_000,
    times(1_000, (index) => `s${index}`),
  );
  const rule: any = { orders: { skus, sinceEntering: true }, measure: "count", op: "eq", value: 500 };
  expect(evaluateRule(rule, { ...facts, orders, entered }).matches).toBe(true);
});

test("a date test on events works out its range once", () => {
  const events = times(5_000, () => ({ name: "Booked", at: 1, properties: { day: "2026-05-30" } }));
  const where = [{ property: "day", op: "withinLastDays", value: 7 }];
  const rule: any = { events: { name: "Booked", where }, op: "eq", value: 5_000 };
  expect(evaluateRule(rule, { ...facts, tenant: readAtMost(10, tenant), events }).matches).toBe(true);
});

test("the search for a reorder does not go through the awaited items for each later order", () => {
  const items = times(5_000, (index) => readAtMost(20, item(`s${index}`)));
  const orders = times(5_000, (index) => ({
    id: `o${index}`,
    orderedAt: index,
    items: [item(index < 4_998 ? "mug" : "s7")],
  }));
  const context = { replenishing: times(5_000, Number), entered: { at: 0, orderIds: [] } };
  expect(endedByReorder({ trigger: { order: { id: "first", items } }, context } as any, orders)).toBe(
    "No reminder is needed: they bought s7 again, in order o4998.",
  );
});

test("matched items come once each, as the order lists them and without those refunded", () => {
  const items = times(200_000, (index) => item(`s${index}`));
  const branches = times(200_000, (index) => ({ id: "tea", lines: [2, 1, index, 2] }));
  const run: any = { trigger: { order: { items } }, context: { trail: [{ branches }], refunded: { 1: 1 } } };
  const matched = matchedIn(run);
  expect(matched.all).toHaveLength(199_999);
  expect(matched.branches.tea).toEqual([items[2], items[199_999]]);
});

test("an order can have more refunds than a call can have arguments", () => {
  const refunds = times(200_000, () => ({ amount: 0.01, cumulative: false, cancels: false }));
  expect(refundedAmount(300_000, "GBP", refunds).refunded).toBe(200_000);
});

test("slots take many links, and a long run of spaces inside a value", () => {
  const slots = new Slots();
  for (let index = 0; index < 400_000; index++) slots.place(`https://example.com/${index}`);
  slots.place(`a${"\u00a0".repeat(900_000)}b`);
  expect(slots.values).toHaveLength(400_001);
});

test("every passage of a long message can be replaced", () => {
  const passages = times(300_000, (index) => ({ start: 8 * index + 3, end: 8 * index + 4, text: "a" }));
  const replacements = new Map(passages.map((_passage, index) => [index, "&"]));
  expect(
    replacePassages("<p>a</p>".repeat(300_000), true, passages, replacements) === "<p>&amp;</p>".repeat(300_000),
  ).toBe(true);
});
