import { expect, test } from "vitest";
import { renderMessage } from "@/flow/text/render-message";

const name = `Tom & "Jo" <b>`;
const escaped = "Tom &amp; &#34;Jo&#34; &lt;b&gt;";
const html = (body, scope = { name }) => renderMessage({ subject: "s", body, bodyType: "html" }, scope);

test("a value is escaped in HTML, and left alone in the subject and the text", () => {
  expect(renderMessage({ subject: "{{ name }}", body: "<p>{{ name }}</p>", bodyType: "html" }, { name })).toMatchObject(
    {
      subject: name,
      html: `<p>${escaped}</p>`,
      text: name,
    },
  );
  expect(renderMessage({ subject: "s", body: "{{ name }}", bodyType: "text" }, { name })).toMatchObject({
    html: null,
    text: name,
  });
});

test.each([
  "{{ name | escape }}",
  "{% capture x %}{{ name }}{% endcapture %}{{ x }}",
  "{% assign x = name %}{% if x %}{{ x }}{% endif %}",
  "{{ name | newline_to_br }}",
  "{% raw %}{% endraw %}{{ nothing | default: name }}",
])("%s escapes exactly once", (body) => {
  expect(html(body).html).toBe(escaped);
});

test("a value cannot add a header, or be read as a template", () => {
  const scope = { name: "A\r\nBcc: x@example.com {{ secret }}", secret: "leaked" };
  expect(renderMessage({ subject: "{{ name }}", body: "b", bodyType: "text" }, scope).subject).toBe(
    "A Bcc: x@example.com {{ secret }}",
  );
});

test("only a placeholder that is reached, with no value and no fallback, holds a message", () => {
  expect(html("{{ a }} {{ b | upcase }} {{ name.constructor }}").heldBecause).toBe(
    "No value and no fallback for a, b and name.constructor.",
  );
  expect(
    html("{{ a | default: '' }}{% if b %}{{ b }}{% endif %}{{ empty_text }}", { empty_text: "" }).heldBecause,
  ).toBeUndefined();
});

test("a runaway template is stopped", () => {
  expect(() => html("{% for i in (1..1000000000) %}x{% endfor %}")).toThrow("limit");
  expect(() => html("{% assign x = name %}{% for i in (1..60) %}{% assign x = x | append: x %}{% endfor %}")).toThrow(
    "limit",
  );
});
