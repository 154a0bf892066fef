import fc from "fast-check";
import { expect, test } from "vitest";
import { refundedLines } from "@/flow/orders/refunded-lines";

/** The definition: each item in turn takes what is left of every line that names it. */
function allocate(items, lines) {
  const left = lines.map(({ quantity }) => Math.abs(quantity));
  return items.map((item) =>
    lines.reduce((taken, line, index) => {
      const key = ["sku", "productId", "name"].find((name) => item[name] !== null && line[name] !== null);
      const share = key && item[key] === line[key] ? Math.max(0, Math.min(left[index], item.quantity - taken)) : 0;
      left[index] -= share;
      return taken + share;
    }, 0),
  );
}

function byDefinition(items, refunds) {
  const parts = refunds.filter(({ cumulative }) => !cumulative).flatMap(({ lines }) => lines);
  const sums = refunds.filter(({ cumulative }) => cumulative).map(({ lines }) => lines);
  const counts = [parts, ...sums].map((lines) => allocate(items, lines));
  const refunded = items
    .map((_item, position) => [position, Math.max(...counts.map((count) => count[position]))])
    .filter(([, quantity]) => quantity > 0);
  return refunded.length ? Object.fromEntries(refunded) : undefined;
}

test("refunds are shared among an order's lines as the definition says, to the last bit", () => {
  const key = fc.constantFrom(null, "a", "b");
  const quantity = fc.oneof(
    fc.integer({ min: -2, max: 5 }),
    fc.integer({ min: 1, max: 40 }).map((tenths) => tenths / 10),
  );
  const lines = fc.array(fc.record({ sku: key, productId: key, name: key, quantity }));
  fc.assert(
    fc.property(
      lines,
      fc.array(fc.record({ lines, cumulative: fc.boolean() }), { maxLength: 4 }),
      (items: any, refunds) => {
        expect(refundedLines(items, refunds)).toEqual(byDefinition(items, refunds));
      },
    ),
    { seed: 8, numRuns: 3_000 },
  );
});

test.each([
  ["different products", (index) => `sku-${index}`],
  ["one product", () => "tea"],
])("each line of a large order of %s is read a few times for each refund", (_name, skuOf) => {
  let reads = 0;
  const linesOf = (quantity) =>
    Array.from({ length: 1_000 }, (_, index): any => ({
      productId: null,
      name: null,
      get sku() {
        reads++;
        return skuOf(index);
      },
      get quantity() {
        reads++;
        return quantity;
      },
    }));
  const refunds = Array.from({ length: 20 }, () => ({ lines: linesOf(1), cumulative: false }));
  expect(Object.values(refundedLines(linesOf(20), refunds))).toEqual(Array(1_000).fill(20));
  expect(reads).toBeLessThan(10 * 20 * 1_000);
});
