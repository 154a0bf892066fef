import fc from "fast-check";
import { expect, test } from "vitest";
import { renderLiquid } from "@/flow/text/liquid";
import { plainTextOf, renderMessage } from "@/flow/text/render-message";

const BODIES = [
  `<h1>Hello {{ a }}</h1><p>{{ b }} and {{ c }}.</p><img alt="{{ a }}" src="x.png">`,
  `<table>{% for x in list %}<tr><td>{{ x }}</td><td>{{ forloop.index }}</td></tr>{% endfor %}</table>`,
  `<a href="{{ a }}">{{ b }}</a> <a href="https://example.com/?q={{ c }}">Shop</a><ul><li>{{ a }}</li></ul>`,
  `<p>{{ a | newline_to_br }}</p><pre>{{ b }}</pre><div data-preview-text>{{ c }}</div>`,
  `{% capture both %}{{ a }}{{ b }}{% endcapture %}<p>{{ both }} {{ both | size }} {{ c | raw }}</p>`,
];
const PIECES = [
  "Tea",
  " ",
  "  ",
  "\n",
  "\u00a0",
  "&",
  "<b>",
  "'",
  "é",
  "😀",
  "#",
  "https://example.com",
  "\u00011\u0002",
];
const value = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(""));
const render = (body, scope) => renderMessage({ subject: "", body, bodyType: "html" }, scope);

test("an email made from a layout is the one that rendering and converting it whole would give", () => {
  const scopes = fc.record({ a: value, b: value, c: value, list: fc.array(value, { maxLength: 3 }) });
  fc.assert(
    fc.property(fc.constantFrom(...BODIES), scopes, (body, scope) => {
      const html = renderLiquid(body, scope, "html").text;
      expect(render(body, scope)).toMatchObject({ html, text: plainTextOf(html) });
    }),
    { seed: 11, numRuns: 1_000 },
  );
});

test("contacts share a layout, which holds none of their values", () => {
  const [first, second] = ["Ann", "Bo & Cy"].map((a) => render(BODIES[0], { a, b: "Mug", c: 2 }).laidOut);
  expect(first.layout).toBe(second.layout);
  expect(JSON.stringify(first.layout)).not.toMatch(/Ann|Mug/);
  expect(render(BODIES[4], { a: "Ann", b: "", c: "<b>Ann</b>" }).laidOut).toBeUndefined();
});

test("a colour or an order number that starts with # leaves the layout shared, unless it is in a link's address", () => {
  const body = `<p style="color:{{ a }};border-color:{{ a }}">{{ b }}</p><a HREF={{ c }}>Shop</a>`;
  const [first, second] = ["#1001", "#1002"].map((b) => render(body, { a: "#336699", b, c: "/shop" }).laidOut);
  expect(first.layout).toBe(second.layout);
  expect(first.values).toEqual(["#336699", "#1001", "/shop"]);
  const anchored = render(body, { a: "#336699", b: "#1001", c: "#top" });
  expect([anchored.laidOut, anchored.text]).toEqual([undefined, "#1001\n\nShop"]);
});

test("branches of the same length have layouts of their own, found again from another copy of the source", () => {
  const layoutFor = (a) => render(["{% if a %}yes", "{% else %}nay{% endif %}"].join(""), { a }).laidOut.layout;
  expect([layoutFor(true).html, layoutFor(false).html]).toEqual(["yes", "nay"]);
  expect(layoutFor(true)).toBe(layoutFor(1));
});
