import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { beforeEach, describe, expect, test } from "vitest";
import {
  ATOM_FEED,
  PLAIN_TABLE,
  RSS_FEED,
  SHOPIFY_EXPORT,
  TSV_FEED,
  WOOCOMMERCE_EXPORT,
} from "../../support/product-files";
import { sharedApp } from "../../support/shared-app";
import { createTenant } from "../../support/tenant";
import { workbook } from "../../support/workbook";

const server = sharedApp();
let shop;
beforeEach(async () => void (shop = await createTenant(server)));

async function upload(body, query = "", key = shop.apiKey) {
  const headers = { authorization: `Bearer ${key}` };
  const response = await fetch(`${server.url}/api/v1/products/import?${query}`, { method: "POST", headers, body });
  return { status: response.status, ...(await response.json()) };
}
const catalogue = async () =>
  Object.fromEntries((await shop.list("/products")).map((product) => [product.sku, product]));
const causes = ({ refused }) => refused.map(({ row, cause }) => `${row} ${cause}`);

describe("Shopify's export", () => {
  test("gives products with their variants, and changes nothing the second time", async () => {
    const query = "shopUrl=https://shop.test/&currency=usd";
    expect(await upload(SHOPIFY_EXPORT, query)).toEqual({
      ...{ status: 200, format: "shopify", added: 5, changed: 0, unchanged: 0, refused: [] },
      notes: [expect.stringContaining("no SKU, so they go by their handle")],
    });
    expect(await catalogue()).toMatchObject({
      tee: { name: "Café tee", price: 17, currency: "USD", categories: ["T-shirts", "Tops", "Apparel"], stock: 4 },
      "0012": { parentSku: "tee", name: "Café tee – Red / S", price: 18.5, imageUrl: "https://cdn.shop.test/red.jpg" },
      "TEE-BLUE": { inStock: false, imageUrl: "https://cdn.shop.test/tee.jpg", url: "https://shop.test/products/tee" },
      SOFA: { parentSku: null, name: "Sofa", price: 1250, inStock: true, stock: null },
      card: { removed: true },
    });
    expect(await upload(SHOPIFY_EXPORT, query)).toMatchObject({ added: 0, changed: 0, unchanged: 5 });
  });

  test("is read under its newer headers, and says what it lacks", async () => {
    const { notes } = await upload("Title,URL handle,SKU,Price,Inventory tracker\nMug,mug,MUG,8.00,shopify");
    expect(notes.join()).toMatch(/no links.*no stock figures.*no currency are in GBP/);
    expect(await catalogue()).toMatchObject({ MUG: { name: "Mug", price: 8, url: null } });
  });
});

test("WooCommerce's export gives nested categories, parents by id and the sales that are on", async () => {
  const result = await upload(WOOCOMMERCE_EXPORT, "shopUrl=https://shop.test");
  expect(result).toMatchObject({ format: "woocommerce", added: 6, refused: [] });
  expect(await catalogue()).toMatchObject({
    11: {
      price: 19,
      categories: ["Winter", "Hats, scarves & gloves", "Clothing"],
      imageUrl: "https://shop.test/a.jpg",
    },
    12: { parentSku: "11", price: 22.5, inStock: false, url: "https://shop.test/?p=11" },
    "SCARF-RED": { parentSku: "11", price: 19, inStock: true, stock: null },
    CLASS: { price: 1040, inStock: true, stock: null },
    SECRET: { removed: true, stock: 7 },
    SET: { price: 19 },
  });
});

test("a sale's dates may have been through a spreadsheet, unless that leaves it in doubt", async () => {
  const rows = [
    "A,Ends today,1,2,,2026-03-02",
    "B,Over,1,2,1/2/2020,3/4/2020",
    "C,On,1,2,2/13/2026,",
    "D,Unsure,1,2,1/4/2026,",
  ];
  const result = await upload(
    ["SKU,Name,Sale price,Regular price,Date sale price starts,Date sale price ends", ...rows].join("\n"),
  );
  expect(causes(result)).toEqual([expect.stringMatching(/^5 Day and month cannot be told apart/)]);
  expect(await catalogue()).toMatchObject({ A: { price: 1 }, B: { price: 2 }, C: { price: 1 } });
});

test.each([
  ["RSS", RSS_FEED],
  ["Atom", ATOM_FEED],
  ["TSV", TSV_FEED],
  ["gzip", gzipSync(RSS_FEED)],
  ["UTF-16", iconv.encode(RSS_FEED, "utf-16")],
  ["a declared code page", iconv.encode(`\n${RSS_FEED.replace("UTF-8", "ISO-8859-1")}`, "latin1")],
  ["one long line", RSS_FEED.replaceAll("\n", " ".repeat(100_000))],
])("a Google Merchant feed is read from %s", async (_form, file) => {
  expect(await upload(file)).toMatchObject({ format: "google", added: 4, refused: [] });
  expect(await catalogue()).toMatchObject({
    BOOT: { name: "Trail boot", price: 99, currency: "USD", categories: ["Boots", "Shoes"], variantCount: 2 },
    "BOOT-8": { price: 99, categories: ["Boots", "Sale", "Shoes"], url: "https://shop.test/boot?size=8&a=1" },
    "BOOT-9": { price: 1120, inStock: false },
    TEA: { name: "Thé & biscuits", currency: "EUR", categories: ["Tea", "Food, Beverages"], inStock: true },
  });
});

describe("a table", () => {
  test("has the fields of the API. A missing column keeps a value, and an empty cell clears it", async () => {
    expect(await upload(PLAIN_TABLE)).toMatchObject({ format: "table", added: 3, refused: [] });
    const { notes } = await upload("SKU;Name;Price (EUR);URL;Sale price\nPOT;Pot;1.250,5;;3\n007;Spoon;1.250;;");
    expect(notes).toEqual(["Columns that were not read: “Sale price”."]);
    expect(await catalogue()).toMatchObject({
      POT: { price: 1250.5, currency: "EUR", url: null, categories: ["Kitchen", "Gifts"], stock: 1200 },
      "007": { price: 1250, inStock: false },
    });
  });

  test("may be a workbook's second sheet", async () => {
    await upload(workbook([["Our range"], ["sku", "name", "price"], [{ padded: 7 }, "Spoon", 2.125]]), "currency=KWD");
    expect(await catalogue()).toMatchObject({ "00007": { name: "Spoon", price: 2.125 } });
  });

  test("has each bad row named with its cause, and the others saved", async () => {
    const rows = [
      ["A;Apple;1;;;", undefined],
      ["A;Again;1;;;", "Row 2 has the same SKU"],
      [";Nameless;1;;;", "no SKU"],
      ["B;;1;;;", "no name"],
      ["C;Cherry;;;;", "no price"],
      ["D;Date;free;;;", "“free” is not a number"],
      ["E;Elder;1.250;;;", "decimals or thousands"],
      ["F;Fig;$5;;;", "is not in GBP"],
      ["G;Grape;-1;;;", "below 0"],
      ["5.01235E+12;Hop;1;;;", "has rounded the SKU"],
      ["I;Ice;1;maybe;;", "neither yes nor no"],
      ["J;Jam;1;;1.5;", "not a whole number"],
      ["K;Kiwi;1;;;kiwi.html", "url: must start with http"],
      ["L;Lime;1;;;;more", "more cells than"],
    ];
    const result = await upload(["sku;name;price;inStock;stock;url", ...rows.map(([row]) => row)].join("\n"));
    expect(causes(result)).toEqual(
      rows.slice(1).map(([, cause], index) => expect.stringMatching(`^${index + 3} .*${cause}`)),
    );
    expect(Object.keys(await catalogue())).toEqual(["A"]);
  });

  test("has a stray quotation mark and a mistyped parent pointed out", async () => {
    const result = await upload('sku,name,price,parentSku\nA,"Big pot,1,\nB,Pan 12",2,\nC,Lid,3,pot');
    expect(causes(result)).toEqual([expect.stringMatching(/^2 A quotation mark in it is not closed/)]);
    expect(result.notes).toContain("Some variants name a parent that the catalogue lacks, such as “pot”.");
  });

  test("takes the decimal separator and the encoding that it is told", async () => {
    const file = iconv.encode("sku;name;price\nA;Чайник;1.250", "windows-1251");
    expect(await upload(file)).toMatchObject({ status: 400, encodingQuestion: { choices: expect.any(Array) } });
    await upload(file, "encoding=windows-1251&decimal=comma");
    expect(await catalogue()).toMatchObject({ A: { name: "Чайник", price: 1250 } });
  });

  test("is saved in batches that keep a product with its variants", async () => {
    const rows = Array.from(
      { length: 2_400 },
      (_, index) => `S${index},${index < 800 ? "" : `S${index % 800}`},Item,1,2`,
    );
    expect(await upload(["sku,parentSku,name,price,stock", ...rows].join("\n"))).toMatchObject({
      added: 2_400,
      changed: 0,
    });
  });
});

test.each([
  ["no products", "sku,name,price\n", 400, "has no products"],
  ["other columns", "Email,Name\nann@example.com,Ann", 400, "needs the columns sku, name and price"],
  ["two prices", "sku,name,price,Price\nA,Apple,1,2", 400, "two columns “price”"],
  ["an open quotation mark", 'sku,name,price\nA,Apple,1\nB,"Berry,1\nC,Cherry,1', 400, "Row 3 opens a quotation mark"],
  ["XML that is cut short", RSS_FEED.slice(0, -40), 400, "cannot be read at line"],
  ["a blog's posts", "<rss><channel><item><title>Hello</title></item></channel></rss>", 400, "No item has a g:price"],
  ["a web page", "<!DOCTYPE html><html><body>Sign in</body></html>", 400, "not an RSS or Atom feed"],
  ["too many rows", `sku,name,price\n${"A,B,1\n".repeat(100_001)}`, 413, "100,000 rows"],
  ["too much in a gzip", gzipSync(Buffer.alloc(51 * 2 ** 20, "a")), 413, "50 MB"],
])("a file with %s is refused whole", async (_fault, file, status, cause) => {
  expect(await upload(file)).toMatchObject({ status, message: expect.stringContaining(cause) });
  expect(await shop.total("/products")).toBe(0);
});

test("an import needs a key that may write, and is audited", async () => {
  expect(await upload(PLAIN_TABLE, "", shop.writeKey)).toMatchObject({ status: 401 });
  await upload(PLAIN_TABLE);
  expect((await shop.get("/audit")).items[0].summary).toBe("Imported a file of products: 3 added, 0 changed");
});
