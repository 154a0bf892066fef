import { expect, test } from "vitest";
import { loadSegments } from "@/server/audience/segments/load-segments";
import { matchingContacts } from "@/server/audience/segments/rule-to-sql";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify } from "../../support/tenant";

const server = sharedApp();
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const count = async (shop, rule) => (await shop.post("/segments/preview", { rule })).count;

test("a rule at every limit fits in one statement, and its segment refreshes", async () => {
  const shop = await createTenant(server);
  await shop.send(identify("ann", { tier: "gold" }), identify("bob", {}));
  await server.drain();
  // `contains` repeats its path the most, and a path of 200 characters has up to 100 keys.
  const path = (keys) => times(keys, () => "a").join(".");
  const contains = (value) => ({ op: "contains", value: `v${value}` });
  const events = (index) => ({
    events: { name: `E${index}`, withinDays: 1, where: times(10, (n) => ({ property: path(100), ...contains(n) })) },
    op: "gte",
    value: 1,
  });
  const fields = (length) => times(length, (n) => ({ field: `attributes.${path(95)}`, ...contains(n) }));
  const save = async (any) => ({ segment: (await shop.post("/segments", { name: "Part", rule: { any } })).id });
  const [ofFields, ofEvents] = [await save(fields(199)), await save(times(50, events))];
  const gold = { field: "attributes.tier", op: "eq", value: "gold" };
  const parts = [...times(4, () => ofFields), ofEvents, ...fields(142), gold];
  expect((await shop.request("POST", "/segments/preview", { rule: { any: [...parts, gold] } })).body).toMatchObject({
    message: expect.stringContaining("1000 parts at most"),
  });

  const { segment } = await save(parts);
  await server.drain();
  expect(await shop.get(`/segments/${segment}`)).toMatchObject({ count: 1, settling: false });
  expect(await count(shop, { any: parts })).toBe(1);
  await inTenant(server.app, shop.id, async (scope) => {
    const { values } = matchingContacts(scope, { any: parts }, { segments: await loadSegments(scope), among: [] });
    expect(values.length).toBeLessThan(65_535 / 4);
  });
});

test("each key of a path is taken literally, and never looks inside a list", async () => {
  const shop = await createTenant(server);
  const keys = ['"', "\\", "'", "*", "$", "[0]", "0", "a b", "\n", "\\u0041", "é😀", "", '" ? (@ == 1)'];
  await shop.send(
    ...keys.map((key, index) => identify(`c${index}`, { outer: { [key]: { inner: index } } })),
    identify("list", { outer: [{ inner: 1, 0: { inner: 1 } }] }),
  );
  await server.drain();
  for (const [index, key] of keys.entries()) {
    const field = `attributes.outer.${key}.inner`;
    expect(
      [await count(shop, { field, op: "set" }), await count(shop, { field, op: "eq", value: index })],
      key,
    ).toEqual([1, 1]);
  }
});

test("a count finds erased addresses among more contacts than it reads at once", async () => {
  const shop = await createTenant(server);
  await shop.send(...[1, 5_000, 5_001, 10_000].map((n) => identify(`c${n}`, { email: `${n}@example.com` })));
  await server.drain();
  for (const { id } of await shop.list("/contacts")) await shop.post(`/contacts/${id}/erase`);
  await query(
    server.databaseUrl,
    `INSERT INTO contacts ("tenantId", id, email, "createdAt")
     SELECT $1, lpad(to_hex(n), 32, '0')::uuid, CASE WHEN n <> 7000 THEN n || '@example.com' END, now() FROM generate_series(1, 10000) n`,
    [shop.id],
  );
  expect(await shop.post("/segments/preview", { rule: { all: [] } })).toMatchObject({
    count: 10_000,
    erased: 4,
    noAddress: 1,
    mailable: 9_995,
  });
});
