import fc from "fast-check";
import { expect, test } from "vitest";
import { renderLiquid } from "@/flow/text/liquid";
import { compileCondition, compileText } from "@/flow/text/placeholders";

const variables = { prices: [0.1, "0.2", null], lines: [{ cost: { net: 1.1 } }, { cost: { net: 2.2 } }, {}] };

test.each([
  ["4.1 | times: 3", "12.3"],
  ["'19.99' | times: '100'", "1999"],
  ["0.1 | plus: 0.2", "0.3"],
  ["100.1 | minus: 100", "0.1"],
  ["0.3 | divided_by: 0.1", "3"],
  ["0.3 | divided_by: 0.1, true", "3"],
  ["7 | divided_by: 2, true", "3"],
  ["0.3 | modulo: 0.1", "0"],
  ["-7.1 | modulo: 3", "1.9"],
  ["1.1 | times: 100 | ceil", "110"],
  ["4.35 | times: 100 | floor", "435"],
  ["1.005 | round: 2", "1.01"],
  ["prices | sum", "0.3"],
  ["lines | sum: 'cost.net'", "3.3"],
  ["missing | sum", "0"],
  ["1 | divided_by: 3 | times: 3", "1"],
  ["9007199254740990 | plus: 1", "9007199254740991"],
  ["'tea' | plus: 1.5", "1.5"],
])("{{ %s }} is %s", (source, expected) => {
  expect(renderLiquid(`{{ ${source} }}`, variables, "text").text).toBe(expected);
});

test.each([
  ["4.1 * 3", 12.3],
  ["0.1 + 0.2", 0.3],
  ["1 - 0.9", 0.1],
  ["0.3 / 0.1", 3],
  ["-7.1 % 3", -1.1],
  ["round(1.005, 2)", 1.01],
  ["round(-1.005, 2)", -1.01],
  ["round(1250, -2)", 1300],
  ["round(-0.2)", 0],
  ["floor(4.35 * 100)", 435],
  ["100 / 3 * 3", 100],
  ["1 / 0", null],
])("the expression %s is %s", (source, expected) => {
  expect(compileText(`{{ ${source} }}`).evaluate({})).toBe(expected);
});

test("prices add, subtract and multiply as their cents do", () => {
  const cents = fc.integer({ min: -1e9, max: 1e9 });
  const holds = compileCondition("a + b == sum && a - b == difference && a * n == product && product / n == a");
  fc.assert(
    fc.property(cents, cents, fc.integer({ min: 1, max: 999 }), (a, b, n) => {
      const amounts = Object.entries({ a, b, sum: a + b, difference: a - b, product: a * n });
      return (
        holds.evaluate({ n, ...Object.fromEntries(amounts.map(([name, amount]) => [name, amount / 100])) }) === true
      );
    }),
    { seed: 1, numRuns: 2_000 },
  );
});
