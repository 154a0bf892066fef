import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { sharedApp } from "../../support/shared-app";
import { createTenant } from "../../support/tenant";

const server = sharedApp();
const addresses = async (shop, search = "") =>
  (await shop.list(`/suppressions?search=${encodeURIComponent(search)}`)).map(({ address }) => address).sort();

test("addresses are added once, found as people type them, and removed", async () => {
  const shop = await createTenant(server);
  for (const address of [" Ada_L@Example.com", "ada_l@example.com", "adaxl@example.com", "+44 20 7946 0123"])
    await shop.post("/suppressions", { address });
  expect((await shop.request("POST", "/suppressions", { address: "ada" })).status).toBe(400);
  expect(await addresses(shop, "ADA_")).toEqual(["ada_l@example.com"]);
  expect(await addresses(shop, "020 7946")).toEqual(["+442079460123"]);
  await shop.request("DELETE", `/suppressions/${(await shop.list("/suppressions"))[0].id}`);
  expect(await shop.total("/suppressions")).toBe(2);
});

test("a pasted list is read however it is separated, and what is left over is named", async () => {
  const shop = await createTenant(server);
  const text =
    "a@example.com, B@example.com; Cy <c@example.com>\n+1 415 555 0123\n\nnobody@\na@example.com d@example.com";
  expect(await shop.post("/suppressions/import", { text })).toMatchObject({
    added: 5,
    examples: [{ row: 4, text: "nobody@" }],
  });
  expect(await shop.post("/suppressions/import", { text })).toMatchObject({ added: 0, already: 5 });
});

test("an export in UTF-16 gives its addresses, and not those in its explanations", async () => {
  const shop = await createTenant(server);
  const table = "\ufeffEmail;Phone;Reason\r\nzoë@example.com;+14155550123;ask help@example.net\r\n;+14155550124;\r\n";
  const file = Buffer.from(table, "utf16le").toString("base64");
  expect(await shop.post("/suppressions/import", { file })).toMatchObject({ skipped: 0 });
  expect(await addresses(shop)).toEqual(["+14155550124", "zoë@example.com"]);
});

test("a list in any code page gives its addresses, unless they themselves could be misread", async () => {
  const shop = await createTenant(server);
  const send = (text, encoding) =>
    shop.request("POST", "/suppressions/import", { file: iconv.encode(text, encoding).toString("base64") });
  await send("氏名,メール\r\n山田,a@example.com\r\n", "shift_jis");
  await send("zoë@example.com", "windows-1252");
  expect((await send("ян@example.com", "windows-1251")).body.message).toContain("text encoding");
  expect(await addresses(shop)).toEqual(["a@example.com", "zoë@example.com"]);
});

test.each([
  ['a@example.com\n"b@example.com\nc@example.com', "quotation mark"],
  ["name\nAda", "no email address"],
])("%j is refused whole", async (text, words) => {
  const shop = await createTenant(server);
  expect((await shop.request("POST", "/suppressions/import", { text })).body.message).toContain(words);
  expect(await shop.total("/suppressions")).toBe(0);
});
