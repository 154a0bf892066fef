import fc from "fast-check";
import { Context, Liquid, Output, Parser, toValue, toValueSync } from "liquidjs";
import { expect, test, vi } from "vitest";
import { escapeHtml } from "@/flow/text/escape-html";
import { renderLiquid } from "@/flow/text/liquid";
import { registerFilters } from "@/flow/text/liquid-filters";
import { plainTextOf, renderMessage } from "@/flow/text/render-message";

const liquid = new Liquid({
  strictFilters: true,
  ownPropertyOnly: true,
  timezoneOffset: 0,
  locale: "en",
  memoryLimit: 1e7,
});
registerFilters(liquid);

function show(value) {
  if (Array.isArray(value)) return value.map(show).join("");
  return typeof value === "object" && value ? JSON.stringify(value) : String(value ?? "");
}

/** Liquid's own renderer, tags and context, with only our rules for escaping and blanks added. */
function renderWithLiquid(source, variables, place) {
  const blanks = new Set();
  const captured = new Set();
  class ReferenceParser extends Parser {
    parseToken(token, remaining) {
      const template: any = super.parseToken(token, remaining);
      if (template.name === "capture") captured.add(template.variable);
      if (!(template instanceof Output)) return template;
      const { value } = template;
      const breaks = value.filters.at(-1)?.name === "newline_to_br" && value.filters.pop();
      const names = value.filters.map(({ name }) => name);
      const isEscaped = captured.has(token.content) || ["escape", "raw"].includes(names.at(-1));
      template.render = function* (context, emitter) {
        let text = show(toValue(yield value.value(context)));
        if (!text && !names.includes("default") && toValue(yield value.initial.evaluate(context)) == null)
          blanks.add(token.content.split("|")[0].trim());
        context.memoryLimit.use(text.length);
        if (place === "html" && !isEscaped) text = escapeHtml(text);
        emitter.write(place === "html" && breaks ? text.replace(/\r?\n/g, "<br />\n") : text);
      };
      return template;
    }
  }
  const context = new Context({ ...variables }, liquid.options, { sync: true }, { liquid });
  const text = toValueSync(liquid.renderer.renderTemplates(new ReferenceParser(liquid).parse(source), context));
  return { text, blanks: [...blanks] };
}

const oneOf = (list: string) => fc.constantFrom(...list.split(" ; "));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const some = (part, maxLength) => fc.array(part, { maxLength }).map((all) => all.join(""));

const operand = oneOf(
  "a ; b ; x ; x ; y ; x.name ; list ; list.size ; list.first ; list[0] ; list[-1].name ; list.length ; a.size ; a.length ; " +
    "a.constructor ; list.map ; a.__proto__ ; missing.deep ; contact.attributes ; contact.attributes.pin ; " +
    "contact.attributes[key] ; contact.attributes.size ; forloop.index ; forloop.last ; forloop.parentloop.index ; " +
    "[loop].index ; 2 ; 1.5 ; 'Tea & <b>' ; nil ; true ; empty ; blank ; (1..3)",
);
const filter = fc.oneof(
  joined(oneOf(" | default:  ;  | append:  ;  | times:  ;  | push: "), operand),
  oneOf(
    " | upcase ;  | size ;  | money ;  | money: 'JPY' ;  | money: 'pounds' ;  | escape ;  | raw ;  | newline_to_br ;  | json ; " +
      " | map: 'name' ;  | where_exp: 'it', test ;  | date: '%Y' ;  | text_color",
  ),
);
const value = joined(operand, some(filter, 2));
const condition = fc.oneof(
  value,
  joined(oneOf(" ; not "), operand, some(joined(oneOf(" ==  ;  !=  ;  >  ;  contains  ;  and  ;  or "), operand), 2)),
);
const { body: templates } = fc.letrec<any>((tie) => {
  const body = tie("body");
  const otherwise = some(joined("{% else %}", body), 1);
  const branches = joined(condition, " %}", body, some(joined("{% elsif ", condition, " %}", body), 1), otherwise);
  const collection = oneOf("list ; list ; list ; a ; x ; contact.attributes ; (1..2)");
  const options = oneOf(" ;  ;  limit: 2 ;  limit: 0 ;  limit: b ;  offset: continue ;  offset: 1 ;  reversed");
  const loop = joined("{% for ", oneOf("x ; y"), " in ", collection, options, " %}", body, otherwise, "{% endfor %}");
  const leaf = fc.oneof(
    { weight: 4, arbitrary: oneOf("<p>Hi</p> ; , ;  \n ; <br>") },
    { weight: 8, arbitrary: joined(oneOf("{{  ; {{- "), value, " }}") },
    { weight: 2, arbitrary: joined("{% assign ", oneOf("a ; x ; y"), " = ", value, " %}") },
    {
      weight: 1,
      arbitrary: oneOf(
        "{% break %} ; {% continue %} ; {% increment b %} ; {% raw %}{{ a }}{% endraw %} ; {% # note %} ; " +
          "{% liquid\nif a\nassign y = a\nendif %} ; {% for i in (1..20000000) %}{% endfor %}",
      ),
    },
  );
  const part = fc.oneof(
    { maxDepth: 3, depthIdentifier: "tags" },
    { weight: 8, arbitrary: leaf },
    { weight: 4, arbitrary: loop },
    { weight: 2, arbitrary: joined("{% if ", branches, "{% endif %}") },
    { weight: 1, arbitrary: joined("{% unless ", branches, "{% endunless %}") },
    { weight: 1, arbitrary: joined("{% capture y %}", body, "{% endcapture %}") },
    { weight: 1, arbitrary: joined("{% tablerow x in list %}", body, "{% endtablerow %}") },
    {
      weight: 1,
      arbitrary: joined("{% case a %}{% when a %}", body, "{% when ", operand, " %}", body, "{% endcase %}"),
    },
  );
  return { body: some(part, 4) };
});

const scalar = fc.constantFrom(null, false, 0, 2, 4.35, "", "Ann", " A & B\n", "#fff", "https://example.com");
const item = fc.oneof(scalar, fc.record({ name: scalar }));
const data = fc.record({ a: item, b: scalar, list: fc.array(item, { maxLength: 4 }) });

/** What a rendering gave or threw, and which of the contact's attributes it read. */
function observe(render, values) {
  const reads = new Set();
  const attributes = {};
  for (const key of ["pin", "tier", "unused"])
    Object.defineProperty(attributes, key, { enumerable: true, get: () => (reads.add(key), `my ${key}`) });
  const fixed = { key: "tier", loop: "forloop", test: "forloop.first", tenant: { currency: "GBP" } };
  try {
    const { text, blanks } = render({ ...values, ...fixed, contact: { attributes } });
    return { text, blanks, reads: [...reads] };
  } catch (error) {
    const message = error.message.replace(
      "memory alloc limit exceeded",
      "rendering passed its limit of 10,000,000 characters and items",
    );
    return { error: `${error.name}: ${message}`, reads: [...reads] };
  }
}

test("a compiled template gives the text, blanks, errors and attribute reads that Liquid's renderer gives", () => {
  const pendingBreak =
    "{% case 1 %}{% when 1 %}{% break %}{% when 1 %}{% for x in list %}{{ x }},{% endfor %}{% endcase %}.";
  const continued = "{% for x in list limit: 1 %}{% endfor %}{% for x in list offset: continue %}{{ x }}{% endfor %}";
  fc.assert(
    fc.property(templates, data, fc.constantFrom<"html" | "text">("html", "text"), (source: string, values, place) => {
      expect(observe((variables) => renderLiquid(source, variables, place), values)).toEqual(
        observe((variables) => renderWithLiquid(source, variables, place), values),
      );
    }),
    {
      seed: 5,
      numRuns: 1_500,
      examples: [pendingBreak, continued].map((source): any => [source, { list: [1, 2] }, "text"]),
    },
  );
});

test("each path through a template finds its own layout", () => {
  fc.assert(
    fc.property(templates, fc.array(data, { minLength: 4, maxLength: 4 }), (body: string, contacts) => {
      for (const values of contacts) {
        const expected = observe((variables) => renderWithLiquid(body, variables, "html"), values);
        const actual = observe((variables) => {
          const { html, text } = renderMessage({ subject: "", body, bodyType: "html" }, variables);
          expect(text).toBe(plainTextOf(html));
          return { text: html, blanks: expected.blanks };
        }, values);
        expect(actual).toEqual(expected);
      }
    }),
    { seed: 6, numRuns: 250 },
  );
});

test.each([
  "{% for x in list %}{% endfor %}",
  "{% for x in list %}.{% endfor %}",
  "{{ list.size }}".repeat(50),
  "{% assign x = 1 %}".repeat(50),
])("the time limit stops template %#", (source) => {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 100));
  try {
    expect(() => renderLiquid(source, { list: Array(50).fill(1) }, "text")).toThrow("its limit of 1 second");
  } finally {
    clock.mockRestore();
  }
});

test("a result can have a million characters and no more", () => {
  const source = `{% for x in list %}${"x".repeat(1_000)}{% endfor %}`;
  expect(renderLiquid(source, { list: Array(1_000).fill(1) }, "text").text).toHaveLength(1_000_000);
  expect(() => renderLiquid(source, { list: Array(1_001).fill(1) }, "text")).toThrow("longer than 1,000,000");
});
