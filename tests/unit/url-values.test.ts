import { decodeHTMLAttribute } from "entities";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { findLinks } from "@/flow/text/find-links";
import { Place } from "@/flow/text/place";
import { compileText } from "@/flow/text/placeholders";
import { renderMessage } from "@/flow/text/render-message";

const variables = {
  email: "ann+tea@example.com",
  item: "Tea & Cake #2",
  words: "Earl Grey",
  sku: "A/B?",
  url: "https://shop.test/cart?id=a%2Fb&n=2",
  base: "https://shop.test",
  host: "shop.test:8443",
  path: "products/earl grey",
  query: "a=1&b=x%20y",
  encoded: "ann%2Btea%40example.com",
  colour: "#336699",
};
const [EMAIL, ITEM] = ["ann%2Btea%40example.com", "Tea%20%26%20Cake%20%232"];
const render = (body, bodyType, values: any = variables) => renderMessage({ subject: "", body, bodyType }, values);

const URLS = [
  ["https://shop.test/?email={{ email }}&item={{ item }}", `https://shop.test/?email=${EMAIL}&item=${ITEM}`],
  ["https://shop.test/p/{{ sku }}/{{ item }}#{{ item }}", `https://shop.test/p/A%2FB%3F/${ITEM}#${ITEM}`],
  ["https://shop.test/?{{ item }}=1", `https://shop.test/?${ITEM}=1`],
  ["https://shop.test/?next={{ url }}", `https://shop.test/?next=${encodeURIComponent(variables.url)}`],
  ["https://shop.test/?q={{ query }}", "https://shop.test/?q=a%3D1%26b%3Dx%2520y"],
  ["{{ url }}", variables.url],
  ["{{ url }}&email={{ email }}", `${variables.url}&email=${EMAIL}`],
  ["{{ base }}/p/{{ item }}", `https://shop.test/p/${ITEM}`],
  ["https://{{ host }}/{{ path }}", "https://shop.test:8443/products/earl%20grey"],
  ["https://shop.test/?{{ query }}&e={{ email }}", `https://shop.test/?a=1&b=x%20y&e=${EMAIL}`],
  ["https://shop.test/cart{{ query | prepend: '?' }}", "https://shop.test/cart?a=1&b=x%20y"],
  [
    "https://shop.test/?e={{ email | url_encode }}&w={{ words | url_encode }}",
    `https://shop.test/?e=${EMAIL}&w=Earl+Grey`,
  ],
  ["https://shop.test/p/{{ words | url_encode }}", "https://shop.test/p/Earl%20Grey"],
  ["https://shop.test/?e={{ encoded }}", `https://shop.test/?e=${EMAIL}`],
  ["https://shop.test/?off={{ '50% or 100%41' | strip }}", "https://shop.test/?off=50%25%20or%20100%2541"],
  ["https://shop.test/p/{{ sku | raw }}", "https://shop.test/p/A/B?"],
  ["mailto:{{ email }}?subject={{ item }}", `mailto:ann+tea@example.com?subject=${ITEM}`],
  ["mailto:{{ email }}?subject={{ words | url_encode }}", "mailto:ann+tea@example.com?subject=Earl%20Grey"],
];

test.each([
  ...URLS,
  ["{% assign w = words | url_encode %}https://shop.test/?w={{ w }}", "https://shop.test/?w=Earl+Grey"],
  ["{% capture w %}{{ item }}{% endcapture %}https://shop.test/?w={{ w }}", `https://shop.test/?w=${ITEM}`],
  ["{% capture to %}{{ base }}/?a=1&i={{ item }}{% endcapture %}{{ to }}", `https://shop.test/?a=1&i=${ITEM}`],
  [
    "{% capture q %}e={{ email }}&i={{ item }}{% endcapture %}{{ base }}/?{{ q }}",
    `https://shop.test/?e=${EMAIL}&i=${ITEM}`,
  ],
  [
    "{% assign to = base | append: '/?a=' | append: '1&i=' | append: item %}{{ to }}",
    `https://shop.test/?a=1&i=${ITEM}`,
  ],
  ["{% assign w = words | url_encode %}{{ base | append: '/?w=' | append: w }}", "https://shop.test/?w=Earl+Grey"],
  ["https://shop.test{% if item %}?q={% else %}/{% endif %}{{ path }}", "https://shop.test?q=products%2Fearl%20grey"],
  ["https://shop.test/?{% for n in (1..2) %}i={{ item }}&{% endfor %}", `https://shop.test/?i=${ITEM}&i=${ITEM}&`],
])("a message writes %s as %s", (source, expected) => {
  expect(render(`Go to ${source} for {{ item }}`, "text").text).toBe(`Go to ${expected} for Tea & Cake #2`);
  const { html } = render(`<a title="{{ item }}" href="${source}">{{ item }}</a><p>${source}</p>{{ item }}`, "html");
  expect(decodeHTMLAttribute(html)).toBe(
    `<a title="Tea & Cake #2" href="${expected}">Tea & Cake #2</a><p>${expected}</p>Tea & Cake #2`,
  );
});

test.each(URLS)("a setting writes %s as %s", (source, expected) => {
  expect(compileText(source, true).evaluate(variables)).toBe(expected);
  expect(compileText(`See ${source} for {{ item }}`).evaluate(variables)).toBe(`See ${expected} for Tea & Cake #2`);
});

test.each([
  ["<A HREF=https://s.test/?i={{ item }} id={{ sku }}>", `<A HREF=https://s.test/?i=${ITEM} id=A/B?>`],
  ["<img src = ' /i/{{ item }}.png' alt='{{ words }}'>", `<img src = ' /i/${ITEM}.png' alt='Earl Grey'>`],
  ['<a href="/?a=&#49;&amp;i={{ item | escape }}">', `<a href="/?a=&#49;&amp;i=${ITEM}">`],
  ['<!--[if mso]><v:rect href="/?i={{ item }}"><![endif]-->', `<!--[if mso]><v:rect href="/?i=${ITEM}"><![endif]-->`],
  [
    `<p style="background:url('https://s.test/i/{{ words }}');color:{{ colour }}">`,
    `<p style="background:url('https://s.test/i/Earl%20Grey');color:#336699">`,
  ],
  ['<img src="data:image/png;base64,{{ sku }}">', '<img src="data:image/png;base64,A/B?">'],
  ["https://s.test/a&nbsp;{{ words }}", "https://s.test/a&nbsp;Earl Grey"],
  ["<!-- it's href= -->{{ words }}", "<!-- it's href= -->Earl Grey"],
])("HTML writes %s as %s", (source, expected) => expect(render(source, "html").html).toBe(expected));

test.each([
  ["shop.test/p/{{ words }}", "shop.test/p/Earl%20Grey"],
  ["{{ host }}/?w={{ words }}", "shop.test:8443/?w=Earl%20Grey"],
  ["Ready?{{ words }} and/or {{ words }}/{{ words }}", "Ready?Earl Grey and/or Earl Grey/Earl Grey"],
  ["(https://s.test/a){{ words }}", "(https://s.test/a)Earl Grey"],
  ["https://s.test/a、{{ words }}", "https://s.test/a、Earl Grey"],
  ["https://s.test/a,{{ words }}", "https://s.test/a,Earl Grey"],
  ["{{ url }},{{ url }}", `${variables.url},${variables.url}`],
  ["https://s.test/a{{ words | prepend: ' for ' }}", "https://s.test/a for Earl Grey"],
])("plain text writes %s as %s", (source, expected) => expect(render(source, "text").text).toBe(expected));

test("an expression that adds a variable to a URL's query encodes it, and one that adds it to other text does not", () => {
  const sum = (source) => compileText(`{{ ${source} }}`).evaluate(variables);
  expect(sum('base + "/?a=" + "1&i=" + item')).toBe(`https://shop.test/?a=1&i=${ITEM}`);
  expect(sum('"item=" + item')).toBe("item=Tea & Cake #2");
});

test("the shop reads back whatever value was put in a parameter or a segment", () => {
  const value = fc
    .string({ unit: fc.constantFrom(..."a1 +&#?=/%'\"<é\n", "😀") })
    .filter((text) => !/%\w\w|^\?\w+=/.test(text));
  fc.assert(
    fc.property(value, (v) => {
      const [link] = findLinks(render('<a href="https://s.test/p/{{ v }}?v={{ v }}&z=1">', "html", { v }).html);
      const { pathname, searchParams } = new URL(link.url);
      expect([decodeURIComponent(pathname), ...searchParams]).toEqual([`/p/${v}`, ["v", v], ["z", "1"]]);
    }),
    { seed: 2, numRuns: 500 },
  );
});

test("contacts still share a layout, and its fixed text is read once for all of them", () => {
  const layoutFor = (item) => render('<a href="https://s.test/?once={{ item }}">a</a>', "html", { item }).laidOut;
  const first = layoutFor("Tea & Cake");
  const reading = vi.spyOn(Place.prototype, "afterSource");
  const second = layoutFor("#2 mug");
  expect([second.layout === first.layout, second.values, reading.mock.calls]).toEqual([true, ["%232%20mug"], []]);
  reading.mockRestore();
});
