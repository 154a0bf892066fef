import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { appRouter } from "@/server/entry/api/router";
import { flushRequests } from "@/server/tenancy/for-entry";
import { adminOf } from "../../support/admin";
import { chain, email, HOUR, node, onPurchase } from "../../support/flows";
import { addMember } from "../../support/members";
import { populatedTenant } from "../../support/populated-tenant";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { call, createTenant, identify, purchase } from "../../support/tenant";
import { ADMIN_TOKEN } from "../../support/test-app";

const server = sharedApp();
const sql = (text, ...values) => query(server.databaseUrl, text, values);
const logOf = async (shop) =>
  (
    await sql(
      `SELECT summary FROM audit_entries WHERE "tenantId" = $1 AND "actorKind" = 'admin' ORDER BY at, id`,
      shop.id,
    )
  ).map(({ summary }) => summary);

test("an owner can call nothing of the console's", async () => {
  const shop = await createTenant(server);
  const owner = await addMember(server, shop.id, "owner");
  for (const [name, { _def }] of Object.entries(appRouter._def.record.admin))
    expect((await owner.call(_def.type, `admin.${name}`, { id: shop.id })).status, name).toBe(403);
  const headers = { cookie: owner.cookie };
  expect((await fetch(`${server.url}/api/v1/admin/tenants/${shop.id}/export`, { headers })).status).toBe(403);
});

test("a tenant is created with its owner's invitation, and each act is in its log", async () => {
  const create = (ownerEmail) => call(server.url, ADMIN_TOKEN, "POST", "/admin/tenants", { name: "Old", ownerEmail });
  expect((await create("nobody")).status).toBe(400);
  const { body: shop } = await create("Owner@example.com");
  expect(shop.invitationUrl).toContain(`${server.url}/invitation/`);
  const admin = adminOf(server, shop);
  await admin("PATCH", "", { name: "New" });
  await admin("POST", "/suspend");
  await admin("POST", "/resume");
  expect(await logOf(shop)).toEqual([
    "Created the tenant",
    "Invited owner@example.com as owner",
    "Renamed the tenant from “Old” to “New”",
    "Suspended the tenant",
    "Resumed the tenant, holding the messages from what had built up",
  ]);
});

test("an export has every row and no secret, and deleting leaves nothing but other tenants", async () => {
  const { shop } = await populatedTenant(server);
  const other = await createTenant(server);
  await shop.send(...Array.from({ length: 600 }, (_, index) => identify(`u${index}`, {})));
  // Otherwise the timer that stores request counts could add rows between the export and the count.
  await flushRequests(server.app);
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  const text = await (await fetch(`${server.url}/api/v1/admin/tenants/${shop.id}/export`, { headers })).text();
  const lines = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const tables =
    await sql(`SELECT table_name AS name FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
    WHERE column_name = 'tenantId' AND table_type = 'BASE TABLE'`);
  const rowsIn = async (name) =>
    (await sql(`SELECT count(*)::int FROM ${name} WHERE "tenantId" = $1`, shop.id))[0].count;
  // Tallies, search texts and the agenda are derived from the other rows.
  for (const { name } of tables.filter((table) => !["tallies", "search_texts", "agenda"].includes(table.name)))
    expect(
      lines.filter(({ table }) => table === name),
      name,
    ).toHaveLength(await rowsIn(name));
  expect([lines[0].row.id, lines.at(-1)]).toEqual([shop.id, { end: true }]);
  const secrets =
    await sql(`SELECT hash FROM keys UNION SELECT "linkSecret" FROM tenants UNION SELECT "sealedSecret" FROM connections
    UNION SELECT secret FROM triggers WHERE secret IS NOT NULL UNION SELECT "tokenHash" FROM invitations
    UNION SELECT wrapped FROM data_keys`);
  expect([...secrets.map(({ hash }) => hash), other.id].filter((secret) => text.includes(secret))).toEqual([]);

  const admin = adminOf(server, shop);
  expect((await admin("DELETE", "?confirmName=Wrong")).status).toBe(400);
  expect((await admin("DELETE", "?confirmName=Test shop")).status).toBe(200);
  for (const { name } of tables) expect(await rowsIn(name), name).toBe(0);
  expect([(await admin("GET", "")).status, (await other.request("GET", "/flows")).status]).toEqual([404, 200]);
});

test("an export writes out the body of an email that is stored as a layout", async () => {
  const shop = await createTenant(server);
  await shop.publish(
    chain(onPurchase(), email("mail", "Hi", { bodyType: "html", body: "<p>{{ contact.email }}</p>" })),
  );
  await shop.send(purchase("ann"));
  await server.drain(shop.id);
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  const response = await fetch(`${server.url}/api/v1/admin/tenants/${shop.id}/export`, { headers });
  expect(await response.text()).toContain("<p>ann@example.com</p>");
});

test("a flow is copied with its nested segments, template and topic, under each tenant's approval", async () => {
  const [shop, open, strict] = [
    await createTenant(server),
    await createTenant(server),
    await createTenant(server, { requireApproval: true }),
  ];
  const inner = await shop.post("/segments", { name: "Inner", rule: { all: [] } });
  const outer = await shop.post("/segments", { name: "Outer", rule: { all: [{ segment: inner.id }] } });
  const template = await shop.post("/templates", { name: "Thanks", subject: "Copied", body: "Body" });
  const topic = await shop.post("/topics", { name: "Offers" });
  const mail = node("mail", "send-email", { templateId: template.id, topicId: topic.id });
  const flowId = await shop.publish(chain(onPurchase({ filter: { all: [{ segment: outer.id }] } }), mail));
  const { body } = await adminOf(server, shop)("POST", `/flows/${flowId}/copies`, {
    tenantIds: [open.id, randomUUID(), strict.id],
  });
  expect(body.results.map(({ problem }) => problem)).toEqual([null, "There is no such tenant.", null]);

  expect([await open.total("/segments"), await open.total("/topics")]).toEqual([2, 1]);
  await open.post(`/flows/${body.results[0].flowId}/publish`);
  await open.send(purchase("a"));
  await server.drain(open.id);
  expect(await open.subjects()).toEqual(["Copied"]);
  expect(await strict.list("/flows")).toMatchObject([{ status: "draft" }]);
  expect(await strict.list("/approvals")).toMatchObject([{ kind: "template", status: "pending" }]);
});

test("a copy names none of its source's connections", async () => {
  const [shop, other] = [await createTenant(server), await createTenant(server)];
  const secret = await shop.post("/connections", {
    type: "signing-secret",
    name: "Signer",
    secret: "secret-for-tests",
  });
  const definition = chain(node("start", "webhook-trigger", { connectionId: secret.id }));
  const flow = await shop.post("/flows", { name: "Hook", definition });
  const { body } = await adminOf(server, shop)("POST", `/flows/${flow.id}/copies`, { tenantIds: [other.id] });
  expect(body.results).toMatchObject([{ connectionsToChoose: ["Signer"] }]);
  expect(JSON.stringify(await other.get(`/flows/${body.results[0].flowId}`))).not.toContain(secret.id);
});

test("a support visit has its role, ends on request or in time, and is in the log", async () => {
  const shop = await createTenant(server);
  const admin = await addMember(server, (await createTenant(server)).id, "viewer");
  await sql(`UPDATE users SET "isAdmin" = true WHERE id = $1`, admin.id);
  const visit = (options) => admin.call("mutation", "admin.startVisit", { id: shop.id, reason: "Ticket", ...options });
  const access = async () => [
    (await admin.call("query", "flows.list", {}, shop.id)).status,
    (await admin.call("mutation", "topics.create", { name: randomUUID() }, shop.id)).status,
  ];
  expect(await access()).toEqual([404, 404]);
  expect((await visit({ minutes: 241 })).status).toBe(400);
  await visit({});
  expect(await access()).toEqual([200, 403]);
  await admin.call("mutation", "admin.endVisit", { id: shop.id });
  expect(await access()).toEqual([404, 404]);
  await visit({ access: "full", minutes: 60 });
  expect(await access()).toEqual([200, 200]);
  server.clock.advance(HOUR);
  expect(await access()).toEqual([404, 404]);
  await server.drain(shop.id);
  expect((await logOf(shop)).slice(1)).toEqual([
    "Began a support visit of 30 minutes with read-only access: Ticket",
    "Ended a support visit",
    "Began a support visit of 60 minutes with full access: Ticket",
    "Ended a support visit, as its time was up",
  ]);
});

test("health shows each tenant's backlog and bounces, and how late work is", async () => {
  const shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), email("mail")));
  await shop.send(purchase("a"), purchase("b"));
  await server.drain();
  await sql(`UPDATE messages SET "bouncedAt" = now() WHERE "tenantId" = $1 AND "to" = 'a@example.com'`, shop.id);
  await shop.send(purchase("c"));
  server.clock.advance(HOUR);
  const { body } = await call(server.url, ADMIN_TOKEN, "GET", "/admin/health");
  expect(body.driver).toMatchObject({ name: "embedded", lateSeconds: 3_600 });
  expect(body.tenants.find(({ id }) => id === shop.id)).toMatchObject({
    pendingEvents: 1,
    sent: 2,
    bounced: 1,
    complained: 0,
  });
});
