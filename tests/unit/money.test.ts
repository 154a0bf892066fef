import fc from "fast-check";
import { expect, test } from "vitest";
import { formatMoney } from "@/flow/money";

test("an amount in any currency is written as Intl writes it", () => {
  const amounts = [
    ...[0, -0, 1, 0.001, 1.005, 999.995, 1_000, 1_002_003.04, 3 * 4.35, NaN, Infinity],
    ...fc.sample(
      fc.oneof(
        fc.double(),
        fc.integer().map((units) => units / 1_000),
      ),
      { seed: 3, numRuns: 200 },
    ),
  ];
  for (const currency of [...Intl.supportedValuesOf("currency"), "gbp", "ZZZ"]) {
    const { format } = new Intl.NumberFormat("en", { style: "currency", currency });
    expect(amounts.map((amount) => formatMoney(amount, currency))).toEqual(amounts.map(format));
  }
});
