import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const PAGES = fs
  .readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

const proseOf = (file) => fs.readFileSync(file, "utf8").replace(/^```.*?^```/gms, "");

const linksIn = (text) =>
  [...text.replace(/`[^`]*`/g, "").matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link));

/** As GitHub makes them. */
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );

function resolves(page, link) {
  const [name, anchor] = link.split("#");
  const file = name ? path.join(path.dirname(page), name) : page;
  return fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor));
}

test.each(["README.md", ...PAGES])("every link and anchor in %s leads somewhere", (page) => {
  expect(linksIn(proseOf(page)).filter((link) => !resolves(page, link))).toEqual([]);
});

test("the README's table lists every page, once", () => {
  const [, table] = proseOf("README.md").split("## Manual");
  expect(linksIn(table).sort()).toEqual(PAGES.toSorted());
});
