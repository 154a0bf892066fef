import fc from "fast-check";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { TEMPLATE_STARTERS } from "@/server/content/templates/starters/starters";
import { appRouter } from "@/server/entry/api/router";
import { chain, email, HOUR, node } from "../../support/flows";
import { cases, damaged, junk, mutated, oddTexts, templates, toJson } from "../../support/malformed";
import { addMember } from "../../support/members";
import { populatedTenant, sampleInput } from "../../support/populated-tenant";
import { sharedApp } from "../../support/shared-app";
import { createTenant, identify, purchase } from "../../support/tenant";
import { ADMIN_TOKEN } from "../../support/test-app";
import { EVENTS, flowWith, RULES, steps, TABLES, TRIGGERS } from "../../support/well-formed";
import { workbook, zip } from "../../support/workbook";

const server = sharedApp();

/** What the runtime says of a bug. A user who reads it learns nothing of what they did wrong. */
const NO_CAUSE = /Cannot (read|convert|destructure)|is not (a function|iterable)|call stack|Invalid time value|prisma/i;

/** One example of each kind of fault, so that a run reports them all. */
const faults = new Map();
let latest = "";
const fault = (kind) =>
  faults.has(kind) || faults.set(kind, latest.replace(/(.{1,12}?)\1{20,}|\w{200,}/g, "$1…").slice(0, 700));
const describeError = (error) => `${error?.message?.trim().slice(-200)} ${error?.stack?.match(/src\/\S+/)}`;

beforeAll(
  () =>
    void vi
      .spyOn(server.app.log, "error")
      .mockImplementation(({ error }, words) => fault(`${words}: ${describeError(error)}`)),
);

afterEach(() => {
  const found = [...faults].map(([kind, example]) => `${kind} ← ${example}`);
  faults.clear();
  expect(found).toEqual([]);
  expect([{}.polluted, [].polluted, Object.polluted, {}.toString.polluted]).toEqual(Array(4).fill(undefined));
});

async function send(method, path, headers, body?) {
  latest = `${method} ${path} ${body ?? ""}`;
  const response = await fetch(server.url + path, { method, headers, body });
  const text = await response.text();
  const answer = text.startsWith("{") ? JSON.parse(text) : {};
  const message = answer.error?.message ?? answer.message;
  if (response.status >= 500) fault(`${response.status} from ${path.split("?")[0]}`);
  else if (response.status >= 400 && response.status !== 431 && !message) fault(`${response.status} with no message`);
  else if (NO_CAUSE.test(text)) fault(`No cause in “${text.substr(Math.max(0, text.search(NO_CAUSE) - 60), 130)}”`);
  return { ok: response.ok, ...answer };
}

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const post = (shop, path, body?) => send("POST", `/api/v1${path}`, bearer(shop.apiKey), toJson(body ?? {}));
const read = (shop, path) => send("GET", `/api/v1${path}`, bearer(shop.apiKey));
const drain = (shop) => server.drain(shop.id).catch((error) => fault(`A job threw: ${describeError(error)}`));
const encrypt = (shop) => shop.post("/fields", { key: "secret", type: "text", encryption: { queryType: "equality" } });
const inUrl = (value) =>
  encodeURIComponent((typeof value === "string" ? value : toJson(value)).toWellFormed().slice(0, 3_000));

test("the samples are valid until they are spoiled", async () => {
  const shop = await createTenant(server);
  const definitions = [
    ...steps("{{ order.total }}").map(flowWith),
    ...TRIGGERS.map((start) => chain(start, node("end", "end"))),
  ];
  const issues = [];
  for (const definition of definitions) issues.push(...(await shop.post("/flows/validation", { definition })).issues);
  expect(issues).toEqual([]);
  expect((await shop.send(...EVENTS)).rejected).toEqual([]);
});

describe.each(["plain", "encrypted"])("in a tenant with %s fields", (kind) => {
  async function newShop() {
    const shop = await createTenant(server);
    if (kind === "encrypted") await encrypt(shop);
    await shop.send(identify("a", { secret: "x", points: 2 }), purchase("a"));
    await server.drain(shop.id);
    return shop;
  }

  test("a malformed flow is refused or runs, and the flow beside it sends", async () => {
    const shop = await newShop();
    const good = await shop.publish(flowWith(email("good")));
    const samples = [
      ...steps("{{ order.total }}").map(flowWith),
      ...TRIGGERS.map((start) => chain(start, node("end", "end"))),
    ];
    const spoiledSettings = steps("1").map((step) =>
      mutated(step.config).map((config) => flowWith({ ...step, config })),
    );
    const definitions = fc.oneof(
      fc.oneof(...samples.map(mutated)),
      fc.oneof(...spoiledSettings),
      templates.chain((text) => fc.constantFrom(...steps(text).map(flowWith))),
    );
    let published = 0;
    for (const definition of cases(definitions, 24)) {
      await post(shop, "/flows/test-run", { definition });
      const { id } = await post(shop, "/flows", { name: "Odd", definition });
      if (id && (await post(shop, `/flows/${id}/publish`)).ok) published++;
    }
    await shop.send(purchase("a", { odd: { toString: 1 } }));
    await drain(shop);
    server.clock.advance(25 * HOUR);
    await drain(shop);

    expect(published).toBeGreaterThan(0);
    for (const { id } of await shop.list("/runs")) await read(shop, `/runs/${id}`);
    expect(await shop.total(`/messages?flowId=${good}&status=sent`)).toBe(1);
    expect(await shop.total("/runs?status=running")).toBe(0);
  });

  test("a malformed rule is refused or counted", async () => {
    const shop = await newShop();
    for (const [index, rule] of cases(fc.oneof(...RULES.map(mutated)), 30).entries())
      if ((await post(shop, "/segments/preview", { rule })).ok)
        await post(shop, "/segments", { name: `${index}`, rule });
    await drain(shop);
    expect(await shop.total("/segments")).toBeGreaterThan(0);
  });

  test("a malformed template is refused or rendered", async () => {
    const shop = await newShop();
    let rendered = 0;
    for (const [index, body] of cases(templates, 15).entries()) {
      const template = { name: `${index}`, subject: "Hello", body, bodyType: index % 3 ? "html" : "text" };
      if ((await post(shop, "/templates/preview", template)).email) rendered++;
      await post(shop, "/templates", template);
    }
    for (const design of cases(mutated(TEMPLATE_STARTERS.welcome.design), 8))
      await post(shop, "/templates/preview", { subject: "Hello", design });
    expect(rendered).toBeGreaterThan(0);
  });

  test("a malformed event costs its neighbours nothing", async () => {
    const shop = await newShop();
    await shop.publish(flowWith(email("mail", "{{ contact.firstName | default: 'Hello' }}", { body: "{{ event }}" })));
    const events = cases(fc.oneof(junk, ...EVENTS.map(mutated)), 120);
    const good = (index) => identify(`good-${index}`, { neighbour: true });
    for (let from = 0; from < events.length; from += 20) {
      const batch = [
        good(`${from}-first`),
        ...events.slice(from, from + 20).flatMap((event, at) => [event, good(from + at)]),
      ];
      expect((await send("POST", "/v1/batch", {}, toJson({ writeKey: shop.writeKey, batch }))).ok).toBe(true);
      await drain(shop);
    }
    const { count } = await shop.post("/segments/preview", { rule: { field: "attributes.neighbour", op: "set" } });
    expect(count).toBe(events.length * 1.05);
    for (const path of ["/events", "/contacts", "/products", "/runs", "/messages"])
      await read(shop, `${path}?limit=1000`);
  });

  test.each(Object.entries(TABLES))(
    "a broken file of %s is refused, or its import ends",
    async (table, [header, row]) => {
      const shop = await newShop();
      const csv = (rows) =>
        Buffer.from(rows.map((cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`)).join("\n"));
      const upload = (file) => send("POST", `/api/v1/imports?kind=${table}`, bearer(shop.apiKey), file);
      const withCell = (cells) =>
        fc.tuple(fc.nat(cells.length - 1), oddTexts).map(([at, text]) => cells.with(at, text));
      const files = fc.oneof(
        damaged(csv([header, row, row])),
        damaged(workbook([header, row])),
        fc.tuple(withCell(header), withCell(row)).chain((rows) => fc.constantFrom(csv(rows), workbook(rows))),
        fc.tuple(oddTexts, oddTexts).map(([name, text]) => zip({ [name]: text, "xl/workbook.xml": text })),
      );
      for (const file of cases(files, 4)) {
        const { id } = await upload(file);
        await drain(shop);
        if (id) expect((await read(shop, `/imports/${id}`)).status).toMatch(/done|failed/);
      }

      const odd = cases(withCell(row), 30).map((cells, index) => (cells[0] === "1001" ? cells.with(0, index) : cells));
      const good = (name) =>
        row.map((cell) => (cell === row[0] || cell === "row@example.com" ? `${name}@example.com` : cell));
      await upload(csv([header, good("first"), ...odd.filter((cells) => !cells.join().includes("\0")), good("last")]));
      await drain(shop);
      for (const name of ["first", "last"]) expect(await shop.total(`/contacts?email=${name}@example.com`)).toBe(1);
    },
  );

  test("no procedure fails on malformed input, in its body, path or query", async () => {
    const { shop, ids } = await populatedTenant(server);
    if (kind === "encrypted") await encrypt(shop);
    const [owner, spare] = [await addMember(server, shop.id, "owner"), await createTenant(server)];
    const session = { cookie: owner.cookie, "x-millrace-tenant": shop.id };
    // What destroys a record goes last, so that the rest still find it.
    const turn = ([path, { _def }]) =>
      _def.type === "query" ? 0 : /delete|remove|archive|erase|revoke|rotate|leave|change/i.test(path) ? 2 : 1;

    for (const [path, { _def }] of Object.entries(appRouter._def.procedures).sort((a, b) => turn(a) - turn(b))) {
      const { access, openapi } = _def.meta;
      const valid = { ...JSON.parse(toJson(sampleInput(path, ids))), ...(access === "admin" && { id: spare.id }) };
      const keys = _def.inputs.flatMap((input) => Object.keys(input.shape ?? input.unwrap?.().shape ?? valid));
      if (keys.length === 0) continue;
      const sample = Object.fromEntries(keys.map((key) => [key, valid[key]]));
      const headers = { ...(access === "admin" ? bearer(ADMIN_TOKEN) : session), "content-type": "application/json" };

      for (const [index, input] of cases(mutated(sample), Math.min(keys.length, 2), path).entries()) {
        // Any other address could be a real host's.
        if (path === "stores.connect" && typeof input?.address === "string") input.address = valid.address;
        if (openapi && index % 2 === (kind === "plain" ? 0 : 1)) {
          const route = `/api/v1${openapi.path.replace(/\{(\w+)\}/g, (_, key) => inUrl(input?.[key]))}`;
          const query = Object.entries(input ?? {}).flatMap(([key, value]) =>
            value === undefined ? [] : `${inUrl(key)}=${inUrl(value)}`,
          );
          if (["GET", "DELETE"].includes(openapi.method))
            await send(openapi.method, `${route}?${query.join("&")}`, headers);
          else await send(openapi.method, route, headers, toJson(input));
        } else if (_def.type === "query") await send("GET", `/api/trpc/${path}?input=${inUrl(toJson(input))}`, headers);
        else await send("POST", `/api/trpc/${path}`, headers, toJson(input));
      }
    }
    await drain(shop);
  });
});

test("an event that is a number too large to hold is rejected alone", async () => {
  const { writeKey } = await createTenant(server);
  const answer = await send("POST", "/v1/batch", {}, toJson({ writeKey, batch: ["<infinity>", identify("a", {})] }));
  expect(answer).toMatchObject({ accepted: 1, rejected: [{ index: 0, reason: "The event must be a JSON object." }] });
});

test.each(["0000-01-01T00:00:00Z", "9999-12-31T23:59:59-23:59"])("a campaign can be set for %s", async (sendAt) => {
  const shop = await createTenant(server);
  const segment = await shop.post("/segments", { name: "Everyone", rule: { all: [] } });
  await shop.publish(chain(node("start", "campaign-trigger", { segmentId: segment.id, sendAt }), email("mail")));
  await drain(shop);
});
