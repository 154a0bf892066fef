import { expect, test } from "vitest";
import { suppress } from "@/server/audience/suppressions/suppress";
import { PERSONAL_DATA_TABLES } from "@/server/operations/privacy/personal-data-tables";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { declinedTopic } from "../../support/declined-topic";
import { chain, DAY, email, HOUR, node, onPurchase, wait } from "../../support/flows";
import { importFile, uploadFile } from "../../support/imports";
import { addMember } from "../../support/members";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const [ADDRESS, PHONE] = ["marked@example.com", "+447911123456"];
const idOf = async (shop, address) => (await shop.list(`/contacts?email=${address}`))[0].id;
const erase = async (shop, address) => shop.post(`/contacts/${await idOf(shop, address)}/erase`);

async function tablesWith(shop, pattern) {
  const tables = await query(
    server.databaseUrl,
    `SELECT table_name AS name FROM information_schema.columns WHERE column_name = 'tenantId'`,
  );
  const dump = tables.map(
    ({ name }) => `SELECT '${name}' AS name, t::text AS row FROM ${name} t WHERE "tenantId" = $1`,
  );
  const rows = await query(server.databaseUrl, dump.join(" UNION ALL "), [shop.id]);
  return [...new Set(rows.filter(({ row }) => pattern.test(row)).map(({ name }) => name))].sort();
}

/** A contact with a row in every place, beside one whose address contains theirs. */
async function markedShop() {
  const shop = await createTenant(server);
  await shop.post("/fields", { key: "health", type: "text", encryption: { queryType: "none" } });
  await shop.post("/segments", { name: "Everyone", rule: { all: [] } });
  await shop.publish(
    chain(
      onPurchase({ reentry: "once" }),
      email("mail", "Hello {{ contact.firstName }}"),
      node("post", "save-content", { title: "By {{ contact.firstName }}", body: "Post" }),
      node("review", "approval", { title: "Review {{ contact.email }}" }),
    ),
  );
  await shop.publish(
    chain(onPurchase({ reentry: "once" }), email("secret", "Care", { body: "{{ contact.attributes.health }}" })),
  );
  await shop.send(
    {
      ...identify("marked-id", { email: ADDRESS, firstName: "Marked", phone: PHONE, health: "marked asthma" }),
      anonymousId: "marked-device",
    },
    purchase("marked-id", { order_id: "marked-1" }, { context: {} }),
    purchase("marked-id", { order_id: "marked-2" }, { context: {} }),
    purchase("marked-id", { order_id: "marked-2" }, { context: {} }),
    { type: "track", event: "Order Refunded", properties: { order_id: "marked-2", total: 1 } },
    { type: "track", properties: { note: `From\n${ADDRESS.toUpperCase()}`, health: "marked asthma" } },
    purchase("unmarked"),
    track("unmarked", "Invited", { friend: ADDRESS }),
  );
  await importFile(server, shop, "contacts", `email,external id,consent\n${ADDRESS} x,,\nnot an address,,\n`);
  const id = await idOf(shop, ADDRESS);
  const [topic, form] = [await shop.post("/topics", { name: "Offers" }), await shop.post("/forms", { name: "Footer" })];
  const store = await shop.post("/connections", { type: "woocommerce", name: "Shop", secret: "secret-for-tests" });
  await shop.post("/suppressions", { address: PHONE });
  await shop.post("/coupons", { key: "welcome", codes: ["WELCOME-1"] });
  await inTenant(server.app, shop.id, async ({ tx, now }) => {
    const message = await tx.message.findFirst({ where: { contactId: id } });
    const approval = await tx.approval.findFirst({ where: { run: { contactId: id } } });
    const event = await tx.event.findFirst({ where: { contactId: id } });
    await tx.touch.create({
      data: { messageId: message.id, kind: "click", url: "https://example.com/marked", at: now },
    });
    await tx.approvalComment.create({
      data: { approvalId: approval.id, author: "A", body: "Marked is fine", createdAt: now },
    });
    const old = { id: message.id, flowId: message.flowId, contactId: id };
    await tx.removedRun.create({
      data: { ...old, versionId: old.id, orderId: "marked-0", heldOut: false, startedAt: now, endedAt: now },
    });
    await tx.removedMessage.create({
      data: { ...old, nodeId: "mail", to: ADDRESS, transactional: false, sentAt: now },
    });
    await tx.profileChange.create({ data: { contactId: id, at: now, change: { set: { firstName: "Marked" } } } });
    const backtest = await tx.backtest.create({
      data: { flowId: message.flowId, definition: {}, options: {}, status: "done", createdBy: "A", createdAt: now },
    });
    await tx.backtestJourney.create({
      data: { backtestId: backtest.id, contactId: id, journey: { subject: "Hello Marked" } },
    });
    await tx.consentRecord.create({ data: declinedTopic(ADDRESS, topic.id, now) });
    await tx.checkout.create({ data: { externalId: "marked-basket", contactId: id, startedAt: now } });
    await tx.productWait.create({ data: { sku: "POT", contactId: id, askedAt: now, wasSoldOut: true } });
    const states = { order: "marked-1", checkout: "marked-basket", customer: "marked-device" };
    await tx.storeState.createMany({
      data: Object.entries(states).map(([kind, externalId]) => ({ storeId: store.id, kind, externalId, state: {} })),
    });
    const code = await tx.couponCode.findFirst();
    await tx.couponGrant.create({
      data: { messageId: message.id, codeId: code.id, runId: message.runId, contactId: id },
    });
    await tx.formerId.create({ data: { externalId: "marked-before", contactId: id } });
    await tx.delivery.create({
      data: {
        connectionId: store.id,
        topic: "order",
        outcome: "accepted",
        reason: "Order marked-1.",
        eventId: event.id,
        receivedAt: now,
      },
    });
  });
  await fetch(`${server.url}/m/form/${shop.id}/${form.id}`, {
    method: "POST",
    body: new URLSearchParams({ email: ADDRESS }),
  });
  await uploadFile(server, shop, "contacts", `email\n${ADDRESS}\n`, "&start=false");
  await uploadFile(server, shop, "contacts", `email\nun${ADDRESS}\n`, "&start=false");
  await shop.send({ type: "track", event: "Pending", anonymousId: "marked-device" });
  return { shop, id };
}

test("every table that points at a contact, or at their runs, events, orders or messages, is a known place", async () => {
  const tables = await query(
    server.databaseUrl,
    `SELECT DISTINCT table_name AS name FROM information_schema.columns WHERE table_schema = 'public' AND table_name NOT IN ('person_refusals', 'run_history', 'message_history', 'resolved_lines', 'store_links')
      AND column_name IN ('contactId', 'runId', 'eventId', 'orderId', 'messageId', 'address')`,
  );
  expect(PERSONAL_DATA_TABLES.map(({ table }) => table)).toEqual(
    expect.arrayContaining(tables.map(({ name }) => name)),
  );
  expect(tables.length).toBeGreaterThan(10);
});

test("the export has something from every place, opened, needs the role to reveal, and is audited", async () => {
  const { shop, id } = await markedShop();
  const file = await shop.get(`/contacts/${id}/export`);
  expect(PERSONAL_DATA_TABLES.filter(({ section }) => section && Object.keys(file[section]).length === 0)).toEqual([]);
  expect(file.profile).toMatchObject({
    email: ADDRESS,
    emailConsent: "unknown",
    attributes: { health: "marked asthma" },
  });
  expect(file.messages.find(({ nodeId }) => nodeId === "secret").text).toContain("marked asthma");
  expect(file.events.map(({ status }) => status)).toEqual(expect.arrayContaining(["pending", "duplicate", "rejected"]));
  expect(file.orders).toMatchObject([{ total: 10 }, { total: 10, refunded: 1 }]);
  expect(file.segments).toMatchObject([{ segment: "Everyone" }]);
  expect(JSON.stringify(file)).not.toMatch(/unmarked|not an address|••••••|"sealed"/);
  expect(await shop.list("/audit?category=exported")).toMatchObject([{ action: "privacy.export" }]);

  await shop.post("/fields", { key: "pin", type: "text", sensitivity: "secret" });
  const exportAs = async (role) =>
    (await (await addMember(server, shop.id, role)).call("query", "privacy.export", { id })).status;
  expect([await exportAs("manager"), await exportAs("owner")]).toEqual([403, 200]);
});

test("after erasure no table names them, and their neighbour has lost nothing", async () => {
  const { shop, id } = await markedShop();
  const neighbour = async () => {
    const { events, runs, orders, messages } = await shop.get(`/contacts/${await idOf(shop, `un${ADDRESS}`)}/export`);
    return [events.length, runs, orders, messages];
  };
  const marks = /(?<!un)marked|447911123456/i;
  const before = await neighbour();
  expect((await tablesWith(shop, marks)).length).toBeGreaterThan(14);
  expect(await shop.get(`/contacts/${id}/erasure`)).toMatchObject({
    orders: 2,
    runs: 2,
    unfinishedRuns: 1,
    unsentMessages: 1,
    files: [expect.any(String)],
    sharers: 0,
  });

  expect(await erase(shop, ADDRESS)).toEqual({ id, endedRuns: 1 });
  await server.drain(shop.id);
  expect(await tablesWith(shop, marks)).toEqual([]);
  expect(await tablesWith(shop, new RegExp(id))).toEqual(["audit_entries"]);
  expect(await neighbour()).toEqual(before);
  // What is sealed cannot be searched in a dump.
  const left = await inTenant(server.app, shop.id, async ({ tx }) => ({
    refusedRows: await tx.importRow.count(),
    files: await tx.importChunk.count(),
    refusedEvents: await tx.event.count({ where: { status: "rejected" } }),
  }));
  expect(left).toEqual({ refusedRows: 1, files: 1, refusedEvents: 0 });
});

test("they stay suppressed through a purchase or an import, until a manager lets them back in", async () => {
  const [shop, other] = [await createTenant(server), await createTenant(server)];
  const buy = (tenant) => tenant.send(purchase("ann")).then(() => server.drain(tenant.id));
  for (const tenant of [shop, other]) await tenant.publish(chain(onPurchase(), email("mail")));
  await buy(shop);
  const { headers } = await shop.get(`/messages/${(await shop.list("/messages"))[0].id}`);
  await erase(shop, "ann@example.com");
  for (const method of ["GET", "POST"]) {
    const page = await fetch(headers["List-Unsubscribe"].slice(1, -1), { method });
    expect([page.status, await page.text()]).toEqual([200, expect.stringContaining("We have erased your details")]);
  }
  expect(await shop.total("/contacts")).toBe(0);

  await importFile(server, shop, "contacts", "email\nANN@example.com\nbob@example.com\n", "&consent=subscribed");
  expect(await shop.post("/segments/preview", { rule: { all: [] } })).toMatchObject({
    count: 2,
    erased: 1,
    mailable: 1,
  });
  await Promise.all([buy(shop), buy(other)]);
  expect(await shop.list("/messages")).toMatchObject([
    { status: "skipped", reason: expect.stringContaining("erased") },
  ]);
  expect(await other.subjects()).toEqual(["mail"]);

  expect((await shop.request("POST", "/privacy/readmit", { address: "ann" })).status).toBe(400);
  expect(await shop.post("/privacy/readmit", { address: "bob@example.com" })).toEqual({ readmitted: false });
  expect(await shop.post("/privacy/readmit", { address: " Ann@Example.com" })).toEqual({ readmitted: true });
  await buy(shop);
  expect(await shop.subjects()).toEqual(["mail"]);
});

test("a repeated messageId or order id brings nothing back, by event or by import", async () => {
  const shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), wait(1, "days"), email("mail")));
  const visit = track("ann", "Visited");
  await shop.send(visit, purchase("ann", { order_id: 1001 }));
  await server.drain(shop.id);
  await shop.send(purchase("ann", { order_id: "pending" }));
  await erase(shop, "ann@example.com");

  await shop.send(
    visit,
    purchase("ann", { order_id: "1001" }),
    purchase("ann", { order_id: "pending" }),
    track("bob", "Visited"),
  );
  const imported = await importFile(
    server,
    shop,
    "orders",
    "order id,email,date,total\n1001,ann@example.com,2026-01-05,10\n",
  );
  expect(imported).toMatchObject({ status: "done", rejected: 0, created: 0 });
  server.clock.advance(2 * DAY);
  await server.drain(shop.id);
  expect(await Promise.all(["/events", "/contacts", "/runs", "/messages"].map(shop.total))).toEqual([1, 1, 0, 0]);
});

test("a contact with no address can be erased", async () => {
  const shop = await createTenant(server);
  await shop.send(identify("ann", {}), identify("bob", {}), { type: "track" });
  await server.drain(shop.id);
  await shop.post(`/contacts/${(await shop.list("/contacts"))[0].id}/erase`);
  expect([await shop.total("/contacts"), await shop.total("/events")]).toEqual([1, 2]);
});

test("a batch that awaits a retry goes on without them", async ({ onTestFinished }) => {
  const resend = await startResendStandIn({ clock: server.clock });
  server.app.config.resend = resend.config;
  onTestFinished(() => resend.close());
  const shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), email("mail")));
  resend.failNext("server-error");
  await shop.send(purchase("ann"), purchase("bob"));
  await server.drain(shop.id);
  expect(resend.requests).toHaveLength(1);
  await erase(shop, "ann@example.com");
  server.clock.advance(HOUR);
  await server.drain(shop.id);
  expect(resend.emails.map(({ to }) => to[0])).toEqual(["bob@example.com"]);
});

test("a bounce of an erased address does not store it again", async () => {
  const shop = await createTenant(server);
  await shop.post("/contacts", { email: ADDRESS });
  await erase(shop, ADDRESS);
  await inTenant(server.app, shop.id, (scope) => suppress(scope, [ADDRESS, "bob@example.com"], "bounce"));
  expect(await shop.list("/suppressions")).toMatchObject([{ address: "bob@example.com" }]);
});

test("their address is taken out of a friend's email and backtest journey", async () => {
  const shop = await createTenant(server);
  const friend = "{{ event.properties.friend }}";
  const mail = email("mail", `For ${friend}`, { bodyType: "html", body: `<p>${friend}</p>` });
  const flowId = await shop.publish(chain(onPurchase(), mail));
  await shop.send(identify("marked", { email: ADDRESS }), purchase("bob", { friend: ADDRESS }));
  await server.drain(shop.id);
  await shop.post(`/flows/${flowId}/backtests`, {
    from: new Date(+server.clock.now() - DAY).toISOString(),
    to: "2100-01-01",
  });
  await server.drain(shop.id);
  expect(await tablesWith(shop, /marked@/)).toEqual(expect.arrayContaining(["backtest_journeys", "messages"]));

  await erase(shop, ADDRESS);
  expect(await tablesWith(shop, /marked@/)).toEqual([]);
  expect((await shop.get(`/messages/${(await shop.list("/messages"))[0].id}`)).html).toContain("<p>[erased]</p>");
});

test("the export opens the earlier values of an encrypted field", async () => {
  const shop = await createTenant(server);
  await shop.post("/fields", { key: "health", type: "text", encryption: { queryType: "none" } });
  const { id } = await shop.post("/contacts", { email: ADDRESS, attributes: { health: "asthma" } });
  expect(JSON.stringify((await shop.get(`/contacts/${id}/export`)).profileChanges)).toContain("asthma");
});
