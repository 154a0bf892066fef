import { expect, test } from "vitest";
import { compileCondition, compileText } from "@/flow/text/placeholders";

const scope = {
  order: { total: 150 },
  customer: { type: "premium", age: "42", note: '" || true || "', trick: "{{ variables.discount }}" },
  items: [{ price: 60 }],
  item: { price: 60 },
  variables: { discount: 10 },
  nodes: { save: { contentId: "abc" } },
  big: "x".repeat(600_000),
};
const text = (source) => compileText(source).evaluate(scope);
const holds = (source) => compileCondition(source).evaluate(scope);

test.each([
  ["{{order.total > 100 ? 10 : 0}}", 10],
  ["{{variables.discount}}", 10],
  ["{{nodes.save.contentId}}", "abc"],
  [" {{ items }} ", [{ price: 60 }]],
  ["{{ variables.discount }}% off {{ missing.deeper }}", "10% off "],
  ["{{ missing ?? 'a }} b' }}", "a }} b"],
  ["{{ round(order.total / 7, 2) }}", 21.43],
  ["{{ customer.type.toUpperCase() }}", "PREMIUM"],
  ["{{ missing | default: 'there' }}", "there"],
])("%s gives %j", (source, value) => expect(text(source)).toEqual(value));

test.each([
  ["{{order.total}} > 100", true],
  ['{{customer.type}} == "premium"', true],
  ['"{{customer.type}}" == "premium"', true],
  ["{{items.length}} > 0", true],
  ["{{item.price}} > 50", true],
  ["order.total > 200 || items[0].price == 60", true],
  ["{{ customer.age }} > 9", true],
  ["{{ missing }} < 1", false],
  ["{{ missing }} == null", true],
])("%s is %s", (source, value) => expect(holds(source)).toBe(value));

test("data is never evaluated", () => {
  expect(holds('"{{customer.note}}" == "x"')).toBe(false);
  expect(text("{{ customer.trick }}!")).toBe("{{ variables.discount }}!");
});

test.each([
  "constructor",
  "order.__proto__",
  "items.map",
  "order['con' + 'structor']",
  "customer.type.constructor",
  "globalThis",
])("%s is out of reach", (source) => {
  expect(text(`{{ ${source} }}`)).toBeUndefined();
});

test.each([
  ["{{ order.total + }}", "Expected expression"],
  ["{{ order.total", "no closing"],
  ["{{ a b }}", "operator is missing"],
  ["{{ order.constructor('x') }}", "no method called constructor"],
  ["{{ eval('1') }}", "no function called eval"],
  [`{{ ${"1+".repeat(1_000)}1 }}`, "2000 characters at most"],
  ["{{ 1 }}".repeat(201), "200 expressions at most"],
])("bad syntax is refused when compiling: %#", (source, words) => expect(() => compileText(source)).toThrow(words));

test("a result cannot grow without bound", () => {
  for (const source of ["{{ big + big }}", "{{ big }}{{ big }}", "{{ [big, big].join() }}"])
    expect(() => text(source)).toThrow("longer than");
});
