import { beforeEach, expect, test } from "vitest";
import { findLinks } from "@/flow/text/find-links";
import { renderLiquid } from "@/flow/text/liquid";
import { choosePartLines } from "@/server/content/templates/design/part-to-liquid";
import { button, paragraph, text } from "@/server/content/templates/starters/parts";
import { chain, email, node, onPurchase } from "../../support/flows";
import { recordingServer } from "../../support/recording-server";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, purchase, TEA } from "../../support/tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
let shop;
beforeEach(async () => void (shop = await createTenant(server)));

const [EMAIL, ITEM] = ["ann+tea@example.com", "Tea & Cake #2"];
const QUERY = "?email={{ contact.email }}&item={{ order.items[0].name }}";
const design = (...blocks) => ({ previewText: "", headings: "sans", blocks });

async function buy() {
  await shop.send(purchase("ann+tea", { products: [{ ...TEA, name: ITEM }], link: "https://shop.test/?a=b%26c#top" }));
  await server.drain(shop.id);
}

async function sent(config) {
  await shop.publish(chain(onPurchase(), node("mail", "send-email", config)));
  await buy();
  return shop.get(`/messages/${(await shop.list("/messages"))[0].id}`);
}

/** Where each tracked link redirects. */
const targetsIn = (html) =>
  Promise.all(
    html
      .match(/\/m\/click\/[\w-]+/g)
      .map(async (path) => (await fetch(server.url + path, { redirect: "manual" })).headers.get("location")),
  );

test("a designed button and text link reach the shop with their values, through tracking and UTM tags", async () => {
  await shop.request("PATCH", "/messaging", { tracking: { utm: true } });
  const href = `https://shop.test/${QUERY}`;
  const link = { type: "text", text: "Here", marks: [{ type: "link", attrs: { href } }] };
  const blocks = [
    button("Buy", href),
    text({ type: "paragraph", content: [link] }),
    button("Cart", "{{ event.properties.link }}"),
  ];
  const { id } = await shop.post("/templates", { name: "T", subject: "S", design: design(...blocks) });
  const targets = (await targetsIn((await sent({ templateId: id })).html)).map((target) => new URL(target));
  const values = { email: EMAIL, item: ITEM, utm_campaign: "Test flow" };
  expect(targets.map(({ searchParams }) => Object.fromEntries(searchParams))).toMatchObject([
    values,
    values,
    { a: "b&c" },
  ]);
  expect(targets.map(({ hash }) => hash)).toEqual(["", "", "#top"]);
});

test("an HTTP step's address carries its values, under a connection's path too", async () => {
  const { url, requests } = await recordingServer(() => ({}));
  const connection = await shop.post("/connections", {
    type: "http",
    name: "C",
    secret: "a-secret-token",
    settings: { baseUrl: `${url}/v2` },
  });
  await shop.publish(
    chain(
      onPurchase(),
      node("one", "http-request", { url: `${url}/${QUERY}` }),
      node("two", "http-request", { connectionId: connection.id, url: "items/{{ order.items[0].name }}" }),
    ),
  );
  await buy();
  expect(Object.fromEntries(new URL(requests[0].url, url).searchParams)).toEqual({ email: EMAIL, item: ITEM });
  expect(requests[1].url).toBe(`/v2/items/${encodeURIComponent(ITEM)}`);
});

test.each([
  ["a shared layout", ""],
  ["a body that is stored whole", "{{ '<hr>' | raw }}"],
])("every link in %s is tracked, however it is written", async (_name, more) => {
  const links = [
    '<!--[if mso]><v:roundrect xmlns:v="urn:schemas-microsoft-com:vml" href="https://s.test/0"><v:fill href="https://s.test/fill" /></v:roundrect><![endif]-->',
    '<!--[if !mso]><!--><a href="https://s.test/1">a</a><!--<![endif]-->',
    "<map><area shape=rect href=https://s.test/2></map>",
    "<A\nCLASS=x HREF = 'HTTPS://s.test/3'>a</A>",
    '<a href="&#104;ttps&colon;//s.test/4">a</a>',
    '<a href=" \n https://s.test/\n5 ">a</a>',
    `<a title="a > b href='https://s.test/title'" data-href="https://s.test/data"href="https://s.test/6">a</a>`,
    "<a href=https://s.test/{{ 7 }} id=x>a</a>",
    '<a href="//s.test/8">a</a>',
  ];
  const others = '<link href="https://s.test/a.css"><a href="mailto:a@s.test">a</a><a href="#top">a</a><a href>a</a>';
  const { html } = await sent({ subject: "S", bodyType: "html", body: links.join("") + others + more });
  expect((await targetsIn(html)).map((url) => url.toLowerCase())).toEqual(
    links.map((_link, n) => `https://s.test/${n}`),
  );
  for (const kept of [others, 's.test/fill"', "s.test/title'", 's.test/data"', '" id=x>']) expect(html).toContain(kept);
  expect(findLinks(html).filter(({ url }) => url.includes("/m/click/"))).toHaveLength(links.length);
});

test("another product's merge tag is named in a preview, and stops a template or a flow from going live", async () => {
  const named = expect.stringMatching(/“\{\$name\}”.* Write \{\{ contact\.firstName/);
  for (const content of [{ body: "Hi {$name}" }, { design: design(text(paragraph("Hi {$name}"))) }]) {
    const draft = { name: "T", subject: "S", ...content };
    expect((await shop.post("/templates/preview", draft)).warnings).toMatchObject([{ message: named }]);
    expect(await shop.request("POST", "/templates", draft)).toMatchObject({ status: 400, body: { message: named } });
  }
  const steps = [
    email("mail", "Hi", { variants: [{ subject: "{$name}" }] }),
    node("sms", "send-sms", { body: "{$name}" }),
  ];
  const { id } = await shop.post("/flows", { name: "F", definition: chain(onPurchase(), ...steps) });
  expect((await shop.request("POST", `/flows/${id}/publish`)).body.issues).toMatchObject([
    { nodeId: "mail", path: ["variants", 0, "subject"], message: named },
    { nodeId: "sms", path: ["body"], message: named },
  ]);
});

test("what is already live with such a tag keeps sending, but no new flow can use it", async () => {
  const { id } = await shop.post("/templates", { name: "T", subject: "Stored", body: "B" });
  const fromTemplate = node("stored", "send-email", { templateId: id });
  await shop.publish(chain(onPurchase(), fromTemplate, email("inline", "Inline")));
  const edit = (sql) => query(server.databaseUrl, `${sql} WHERE "tenantId" = $1`, [shop.id]);
  await edit("UPDATE template_versions SET subject = '*|FNAME|*'");
  // A published version is compiled once, so the old one gets an id of its own.
  await query(
    server.databaseUrl,
    `WITH old AS (
       INSERT INTO flow_versions SELECT (jsonb_populate_record(v, jsonb_build_object('id', gen_random_uuid(), 'number', 2,
         'definition', replace(definition::text, 'Inline', '%FIRSTNAME%')::jsonb))).* FROM flow_versions v WHERE "tenantId" = $1 RETURNING id)
     UPDATE flows SET "liveVersionId" = (SELECT id FROM old) WHERE "tenantId" = $1`,
    [shop.id],
  );
  await shop.put(`/templates/${id}`, { name: "Renamed", subject: "*|FNAME|*", body: "B" });
  await buy();
  expect((await shop.subjects()).sort()).toEqual(["%FIRSTNAME%", "*|FNAME|*"]);
  await expect(shop.publish(chain(onPurchase(), fromTemplate))).rejects.toThrow("The template has “*|FNAME|*”");
});

test("a part for a product picks from an order of 5,000 lines, by SKU, else product id, or by category", () => {
  const source = `${choosePartLines({ skus: ["A"], categories: ["Tea"] } as any)}{{ lines.size }}`;
  const kinds = [
    { sku: "A" },
    { sku: null, productId: "A" },
    { sku: "B", category: "Tea" },
    { sku: "B", productId: "A" },
  ];
  const sizeOf = (items) => renderLiquid(source, { order: { items } }, "text").text;
  expect(kinds.map((line) => sizeOf([line]))).toEqual(["1", "1", "1", "0"]);
  expect(sizeOf(Array(5_000).fill(kinds[0]))).toBe("5000");
});
