import { expect, test } from "vitest";
import { markHtml, markText } from "@/server/workspace/approvals/mark-changes";

const bare = ({ html }) => html.replace(/<(ins|del) style="[^"]*">/g, "<$1>");
const changed = (parts) => parts.filter((part) => part.changed).map(({ text }) => text);

test("changed words are marked, and tags, styles and entities stay as they were", () => {
  const page = (color, words) =>
    `<style>p{color:${color}}</style><!-- ${color} --><p title="a > ${color}">${words}</p>`;
  const [before, after] = markHtml(
    page("red", "Tea &amp; cake at 10% off"),
    page("blue", "Tea &amp; scones <b>today only</b> at 10% off"),
  );
  expect(bare(before)).toBe(page("red", "Tea &amp; <del>cake</del> at 10% off"));
  expect(bare(after)).toBe(page("blue", "Tea &amp; <ins>scones</ins> <b><ins>today only</ins></b> at 10% off"));
});

test("a link that leads elsewhere under the same words is named", () => {
  const link = (href) => `<a href="${href}">Shop</a><img src="https://example.com/logo.png">`;
  expect(markHtml(link("https://example.com/a"), link("https://example.com/b?x=1&amp;y=2"))).toMatchObject([
    { addresses: ["https://example.com/a"] },
    { addresses: ["https://example.com/b?x=1&y=2"] },
  ]);
});

test("so is a link that only Outlook shows", () => {
  const button = (href) => `<!--[if mso]><v:roundrect href="${href}">Shop</v:roundrect><![endif]-->`;
  const [, after] = markHtml(button("https://example.com/a"), button("https://example.com/b"));
  expect(after.addresses).toEqual(["https://example.com/b"]);
});

test("a rewrite too large to align is marked from its first change to its last", () => {
  const words = (letter) => Array.from({ length: 2_000 }, (_, index) => letter + index).join(" ");
  const [before, after] = markText(`Hello ${words("a")} bye`, `Hello ${words("b")} bye`);
  expect([changed(before), changed(after)]).toEqual([[words("a")], [words("b")]]);
});
