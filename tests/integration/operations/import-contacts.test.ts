import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { previewImport } from "@/server/operations/imports/preview-import";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { DAY } from "../../support/flows";
import { importFile, uploadFile } from "../../support/imports";
import { sharedApp } from "../../support/shared-app";
import { createTenant } from "../../support/tenant";
import { workbook, zip } from "../../support/workbook";

const server = sharedApp();

async function imported(file, query = "") {
  const shop = await createTenant(server);
  const result = await importFile(server, shop, "contacts", file, query);
  return { shop, result, contacts: await shop.list("/contacts") };
}

const CLEAN = "Email,First Name,Zip\nzoe@example.com,Zoë O’Neil,01234\n";

test.each(
  Object.entries({
    clean: CLEAN,
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16 with tabs": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16"),
    "Windows-1252": iconv.encode(CLEAN, "windows-1252"),
    "a title, semicolons and empty rows": `Our list, March\r\n\r\n${CLEAN.replaceAll(",", ";")};;\n\n`,
    "capitals and padding": 'EMAIL , FIRST_NAME , ZIP\r ZOE@Example.com , "Zoë O’Neil" , \'01234',
    gzip: gzipSync(CLEAN),
    XLSX: workbook([
      ["Our list"],
      [],
      ["Email", null, "First Name", "Zip"],
      ["zoe@example.com", null, "Zoë O’Neil", { padded: 1234 }],
    ]),
  }),
)("a file with %s gives the same contact", async (_name, file) => {
  const { result, contacts } = await imported(file);
  expect(result).toMatchObject({ status: "done", imported: 1, rejected: 0, created: 1 });
  expect(contacts).toMatchObject([{ email: "zoe@example.com", firstName: "Zoë O’Neil" }]);
  expect(contacts[0].attributes).toEqual({ zip: "01234" });
});

test.each([
  ["Email Address,First Name,OPTIN_TIME\n@,Ada,2020-01-01", "subscribed"],
  ["Email Address,First Name,OPTIN_TIME,UNSUB_TIME\n@,Ada,2020-01-01,", "unsubscribed"],
  ["Email Address,First Name,OPTIN_TIME,CLEAN_TIME\n@,Ada,2020-01-01,2021-01-01", "unsubscribed"],
  ["Customer ID,First Name,Email,Accepts Email Marketing\n'123,Ada,@,no", "unsubscribed"],
  ["Email,First Name,Email Marketing Consent,Email Suppressions\n@,Ada,SUBSCRIBED,[]", "subscribed"],
  ["Email,First Name,Email Marketing Consent,Email Suppressions\n@,Ada,SUBSCRIBED,HARD_BOUNCE", "unsubscribed"],
  ["Record ID,First Name,Email,Unsubscribed from all email\n1,Ada,@,true", "unsubscribed"],
  ["Name,Given Name,E-mail 1 - Type,E-mail 1 - Value\nAda L,Ada,* Home,@ ::: other@example.com", "unknown"],
  ["First Name,E-mail Display Name,E-mail Address\nAda,Ada L,@", "unknown"],
  ["EMAIL;FIRSTNAME;EMAIL_BLACKLISTED\n@;Ada;Yes", "unsubscribed"],
])("the export %j maps itself, as %s", async (file, emailConsent) => {
  const { contacts } = await imported(file.replace("@", "ada@example.com"));
  expect(contacts).toMatchObject([{ email: "ada@example.com", externalId: null, firstName: "Ada", emailConsent }]);
});

test("a repeat makes nobody new and undoes no opt-out", async () => {
  const file = (consent) => `email,phone,subscribed\nada@example.com,,${consent}\n,+442079460000,\n`;
  const { shop } = await imported(file("no"));
  expect(await importFile(server, shop, "contacts", file("yes"))).toMatchObject({ imported: 2, created: 0 });
  expect(await shop.list("/contacts")).toMatchObject([{ emailConsent: "unsubscribed" }, { phone: "+442079460000" }]);
});

test("a plain list of addresses keeps its first row, and takes a tag and consent", async () => {
  const { contacts } = await imported("ada@example.com\nbob@example.com", "&tag=fair&consent=subscribed");
  expect(contacts).toMatchObject(Array(2).fill({ tags: ["fair"], emailConsent: "subscribed" }));
});

test("fields give values their types, and a value that does not fit is noted", async () => {
  const shop = await createTenant(server);
  await shop.post("/fields", { key: "bornOn", type: "date" });
  await shop.post("/fields", { key: "score", type: "number" });
  const file = "email;Born On;Score\nada@example.com;01/02/1990;1,5\nbob@example.com;25/02/1990;lots";
  const { notes } = await importFile(server, shop, "contacts", file);
  expect(notes).toEqual(["Row 3: score must be a number, so “lots” was left out."]);
  const attributes = (await shop.list("/contacts")).map((contact) => contact.attributes);
  expect(attributes).toEqual([{ bornOn: "1990-02-01", score: 1.5 }, { bornOn: "1990-02-25" }]);
});

test("refused rows download with their reasons and no formulas, and import once corrected", async () => {
  const { shop, result } = await imported("email,first name\nada@example.com,Ada\n\nbob,=1+1\ncy@example.com,Cy,Jr\n");
  expect(result).toMatchObject({ imported: 1, rejected: 2 });
  const download = ({ apiKey }) =>
    fetch(`${server.url}/api/v1/imports/${result.id}/rejected`, { headers: { authorization: `Bearer ${apiKey}` } });
  expect((await download(await createTenant(server))).status).toBe(404);
  const text = await (await download(shop)).text();
  expect(text).toContain("4,The email address is not valid: “bob”.,bob,'=1+1\r\n5,The row has more cells");

  await importFile(server, shop, "contacts", text.replace(",bob,", ",bob@example.com,"));
  const [bob] = await shop.list("/contacts?email=bob@example.com");
  expect([bob.firstName, bob.attributes]).toEqual(["=1+1", {}]);
});

test.each([
  ["is empty", "\n\n"],
  ["No column holds an email address", "a,b\n1,2"],
  ["Row 3 opens a quotation mark", 'email,name\nada@example.com,Ada\nbob@example.com,"Bob\ncy@example.com,Cy'],
  ["text encoding", iconv.encode("email,name\nada@example.com,Наталья", "windows-1251")],
  ["not an XLSX workbook", zip({ "list.csv": CLEAN })],
  ["XLSX file cannot be read", workbook([["Email"]]).subarray(0, 200)],
  ["gzip file is damaged", gzipSync(CLEAN).subarray(0, 30)],
])("a file that cannot be read fails with “%s”", async (cause, file) => {
  expect((await imported(file)).result).toMatchObject({ status: "failed", message: expect.stringContaining(cause) });
});

test.each([
  ["shift_jis", "茶"],
  ["gbk", "张伟"],
  ["big5", "陳"],
  ["euc-kr", "김"],
  ["windows-1251", "Ян"],
  ["windows-1250", "Michał"],
])("a file in %s is refused until its encoding is named", async (encoding, firstName) => {
  const file = iconv.encode(`email|first name\nada@example.com|${firstName}\n`, encoding);
  expect(await imported(file)).toMatchObject({
    result: { message: expect.stringContaining("encoding=") },
    contacts: [],
  });
  expect((await imported(file, `&encoding=${encoding}`)).contacts).toMatchObject([{ firstName }]);
});

test("an encoding that is assumed is noted, one that does not fit is refused, and a byte-order mark decides", async () => {
  const western = iconv.encode("email,name\nada@example.com,José\n", "windows-1252");
  expect((await imported(western)).result.notes).toEqual([expect.stringContaining("Windows-1252")]);
  expect((await imported(western, "&encoding=shift_jis")).result.message).toContain("is not shift_jis");
  expect((await imported(`\ufeff${CLEAN}`, "&encoding=gbk")).contacts).toMatchObject([{ firstName: "Zoë O’Neil" }]);
  expect((await imported("email,name\nada@example.com,\x1b$BCc\x1b(B")).result.message).toContain("ISO-2022-JP");
});

test.each(["0", "0.0", "-1", "Guest", "N/A", "null", "undefined", "\\N"])(
  "the customer id %s joins nobody",
  async (id) => {
    const { contacts } = await imported(
      `customer id,email,first name\n${id},a@example.com,NULL\n${id},b@example.com,N/A`,
    );
    expect(contacts).toMatchObject(Array(2).fill({ externalId: null, firstName: null }));
  },
);

test("a stand-in address, or a colleague's, is nobody's", async () => {
  const standIn = await imported("customer id,email\n1,noemail@example.com\n2,guest");
  expect(standIn.contacts).toMatchObject(Array(2).fill({ email: null }));
  const colleague = await imported("customer id,Sales rep\n1,sam@example.com");
  expect(colleague.contacts).toMatchObject([{ email: null, attributes: { sales_rep: "sam@example.com" } }]);
});

test("rows that a stray quotation mark swallows are not lost in silence", async () => {
  const { result } = await imported('email,name\na@example.com,"Al\nb@example.com,"Bo"\nc@example.com,Cy');
  expect(result).toMatchObject({ imported: 1, reasons: [{ reason: expect.stringContaining("quotation mark") }] });
});

test("a preview shows how rows will be read, and asks what the file leaves open", async () => {
  const shop = await createTenant(server);
  const id = await uploadFile(
    server,
    shop,
    "orders",
    "Order,Mail,Date,Total\n1,a@example.com,01/02/2025,5",
    "&start=false",
  );
  const preview = await inTenant(server.app, shop.id, (scope) => previewImport(scope, id, { dateOrder: "mdy" }));
  expect(preview).toMatchObject({ problem: null, questions: [{ option: "dateOrder" }] });
  expect(preview.columns.map(({ target }) => target)).toEqual(["orderId", "email", "orderedAt", "total"]);
  expect(preview.read.rows[0].cells).toEqual(["1", "a@example.com", "2 Jan 2025, 00:00", "", "£5.00"]);
});

test("a draft waits for its columns to be corrected, and is deleted if nobody starts it", async () => {
  const shop = await createTenant(server);
  const draft = () => uploadFile(server, shop, "contacts", "Who,Called\nu1,Ada", "&start=false");
  const [id, forgotten] = [await draft(), await draft()];
  expect(await shop.request("POST", `/imports/${id}/start`)).toMatchObject({ status: 400 });
  await shop.post(`/imports/${id}/start`, { options: { columns: ["externalId", "firstName"] } });
  expect(await shop.request("POST", `/imports/${id}/start`)).toMatchObject({ status: 409 });
  server.clock.advance(DAY);
  await server.drain(shop.id);
  expect(await shop.list("/contacts")).toMatchObject([{ externalId: "u1", firstName: "Ada" }]);
  expect(await shop.request("GET", `/imports/${forgotten}`)).toMatchObject({ status: 404 });
});

test("the upload is described, and needs a key and a kind", async () => {
  const shop = await createTenant(server);
  expect(Object.keys((await shop.get("/openapi.json")).paths["/imports"]).sort()).toEqual(["get", "post"]);
  expect(await shop.request("POST", "/imports", {})).toEqual({
    status: 400,
    body: { message: "kind must be contacts or orders." },
  });
  expect((await fetch(`${server.url}/api/v1/imports?kind=contacts`, { method: "POST", body: CLEAN })).status).toBe(401);
});
