import { expect, test } from "vitest";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify } from "../../support/tenant";

const server = sharedApp();
const sql = (text, ...values) => query(server.databaseUrl, text, values);

test("a search follows a contact through a change of name, a merge and an erasure", async () => {
  const shop = await createTenant(server);
  const send = (...events) => shop.send(...events).then(() => server.drain());
  const found = async (search) => (await shop.list(`/contacts?search=${search}`)).map(({ externalId }) => externalId);
  await send(identify("m1", { lastName: "Jones", phone: "+447700900123" }), identify("m2", { lastName: "07700 x" }), {
    type: "identify",
    anonymousId: "visitor",
    traits: { email: "guest@example.com" },
  });
  expect([await found("JO"), await found("07700-900"), await found("guest")]).toEqual([["m1"], ["m1"], [null]]);

  await send(identify("m1", { lastName: "Smith" }));
  expect([await found("jo"), await found("sm")]).toEqual([[], ["m1"]]);

  await send(identify("m1", { email: "guest@example.com" }));
  expect(await found("guest smith")).toEqual(["m1"]);
  expect(await shop.total("/contacts?search=guest")).toBe(1);

  await shop.post(`/contacts/${(await shop.list("/contacts?search=smith"))[0].id}/erase`);
  expect(await sql(`SELECT words FROM search_texts WHERE "tenantId" = $1`, shop.id)).toEqual([
    { words: expect.stringContaining("m2") },
  ]);
  expect(await server.app.db.scoped.$queryRaw`SELECT id FROM searchable_texts`).toEqual([]);
});

test("pages, totals and exports are exact, whether a filter matches most contacts, few, or only a stretch", async () => {
  const [shop, other] = [await createTenant(server), await createTenant(server)];
  for (const { id } of [shop, other])
    await sql(
      `INSERT INTO contacts ("tenantId", id, "externalId", email, "lastName", tags, "emailConsent", "createdAt")
       SELECT $1, lpad(to_hex(n), 32, '0')::uuid, n, n || '@example.com',
         CASE WHEN n % 200 = 0 THEN 'Rare' WHEN n > 1150 OR n < 30 THEN 'Ends' END,
         CASE WHEN n % 3 = 0 THEN '{vip}' ELSE '{}' END::text[],
         CASE WHEN n % 2 = 0 THEN 'subscribed' ELSE 'unknown' END::"Consent", now()
       FROM generate_series(1, 1200) n`,
      id,
    );
  const newestFirst = Array.from({ length: 1_200 }, (_, index) => 1_200 - index);
  for (const [filter, limit, matches] of [
    ["search=ex", 250, () => true],
    ["search=rare", 2, (n) => n % 200 === 0],
    ["search=ends", 10, (n) => n % 200 !== 0 && (n > 1_150 || n < 30)],
    ["tag=vip&consent=subscribed", 50, (n) => n % 6 === 0],
    ["search=rare&tag=vip", 1, (n) => n % 600 === 0],
  ]) {
    const expected = newestFirst.filter(matches).map(String);
    const listed = [];
    let cursor;
    do {
      const page = await shop.get(`/contacts?${filter}&limit=${limit}${cursor ? `&cursor=${cursor}` : ""}`);
      expect(page.total, filter).toBe(expected.length);
      listed.push(...page.items.map(({ externalId }) => externalId));
      cursor = page.nextCursor;
    } while (cursor);
    expect(listed, filter).toEqual(expected);

    const headers = { authorization: `Bearer ${shop.apiKey}` };
    const file = await (await fetch(`${server.url}/api/v1/contacts/export?${filter}`, { headers })).text();
    expect(file.match(/\d+(?=@example)/g), filter).toEqual(expected);
  }
});
