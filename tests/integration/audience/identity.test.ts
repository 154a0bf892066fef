import { expect, test } from "vitest";
import { CONTACT_TABLES } from "@/server/audience/contacts/merge-contacts";
import { chain, DAY, email, onPurchase, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const anonymous = (anonymousId, event, traits = {}) => ({
  ...event,
  userId: undefined,
  anonymousId,
  context: { traits },
});

test.each(["one batch", "separate batches"])(
  "a visitor, an address and an external id become one contact with all their history, in %s",
  async (mode) => {
    const shop = await createTenant(server);
    await shop.publish(
      chain(
        onPurchase({ audience: { orders: {}, measure: "count", op: "eq", value: 3 } }),
        email("mail", "Third order"),
      ),
    );
    const events = [
      anonymous("phone", purchase(""), { seen: "phone" }),
      anonymous("laptop", purchase(""), { email: " ADA@example.com", firstName: "Guest", lastName: "Lovelace" }),
      identify("7", { firstName: "Ada", phone: "+44 20 7946 0000" }),
      { ...identify("7", { email: "ada@example.com" }), anonymousId: "phone" },
      anonymous("laptop", purchase("")),
    ];
    for (const batch of mode === "one batch" ? [events] : events.map((event) => [event]))
      await shop.send(...batch).then(() => server.drain());
    const contacts = await shop.list("/contacts");
    expect(contacts).toMatchObject([
      {
        externalId: "7",
        email: "ada@example.com",
        firstName: "Ada",
        lastName: "Lovelace",
        phone: "+442079460000",
        attributes: { seen: "phone" },
      },
    ]);
    expect([
      await shop.total(`/events?contactId=${contacts[0].id}`),
      await shop.total(`/contacts/${contacts[0].id}/orders`),
      await shop.subjects(),
    ]).toEqual([5, 3, ["Third order"]]);
  },
);

test("the stricter consent wins a merge, and a waiting run carries on as the merged contact's", async () => {
  const shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), wait(1, "days"), email("mail")));
  await shop.send(anonymous("v", purchase(""), { email: "a@example.com" }), identify("7", {}));
  await server.drain();
  const [guest, member] = await shop.list("/contacts");
  await shop.put(`/contacts/${guest.id}/consent`, { emailConsent: "unsubscribed" });
  await shop.put(`/contacts/${member.id}/consent`, { emailConsent: "subscribed" });
  await shop.send(identify("7", { email: "a@example.com" }));
  server.clock.advance(DAY);
  await server.drain();
  expect(await shop.list("/contacts")).toMatchObject([{ id: member.id, emailConsent: "unsubscribed" }]);
  expect(await shop.list("/messages")).toMatchObject([{ contactId: member.id, status: "skipped" }]);
});

test("two people who share a device, or mention each other, stay two", async () => {
  const shop = await createTenant(server);
  await shop.send(
    anonymous("shared", track("", "Viewed"), { email: "guest@example.com" }),
    { ...track("a", "Viewed"), anonymousId: "shared" },
    { ...track("b", "Viewed"), anonymousId: "shared" },
    track("a", "Invite Sent", { email: "guest@example.com" }, { context: {} }),
  );
  await server.drain();
  expect((await shop.list("/contacts")).map(({ email }) => email)).toEqual([
    "guest@example.com",
    "a@example.com",
    "b@example.com",
  ]);
});

test("merging covers every table that refers to a contact", async () => {
  const tables = await query(
    server.databaseUrl,
    `SELECT table_name AS name FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
     WHERE column_name = 'contactId' AND table_type = 'BASE TABLE'`,
  );
  expect(tables.map(({ name }) => name).sort()).toEqual(
    [...CONTACT_TABLES, "consent_records", "segment_members", "stale_contacts"].sort(),
  );
});

test("refunds lower spend in any order and however repeated, and a full one ends the order's runs", async () => {
  const shop = await createTenant(server);
  const definition = (subject) => chain(onPurchase(), wait(1, "days"), email("mail", `${subject} {{ order.id }}`));
  await shop.publish(definition("Tips for"));
  await shop.publish({ ...definition("Survey on"), settings: { keepOnRefund: true } });
  const refund = (order_id, more = {}, event = "Order Refunded") => ({
    type: "track",
    event,
    properties: { order_id, ...more },
  });
  await shop.send(refund("early"), refund("part", { refund_id: 1, total: 4 }));
  await server.drain();
  await shop.send(...["early", "part", "whole", "cancelled"].map((order_id) => purchase("a", { order_id, total: 10 })));
  await server.drain();
  await shop.send(
    refund("part", { refund_id: 1, total: 4 }),
    refund("whole", { refund_id: 1, total: 4 }),
    refund("whole", { total_refunded: 10 }),
    refund("cancelled", {}, "Order Cancelled"),
  );
  await server.drain();
  server.clock.advance(DAY);
  await server.drain();

  expect((await shop.subjects()).filter((subject) => subject.startsWith("Tips"))).toEqual(["Tips for part"]);
  expect(await shop.subjects()).toHaveLength(5);
  expect((await shop.list("/runs?status=exited")).map(({ endReason }) => endReason)).toEqual([
    "Order early was refunded in full.",
    "Order whole was refunded in full.",
    "Order cancelled was cancelled.",
  ]);
  expect(
    (await shop.post("/segments/preview", { rule: { orders: {}, measure: "total", op: "eq", value: 6 } })).count,
  ).toBe(1);
});

test("the public write key cannot change consent", async () => {
  const shop = await createTenant(server);
  await shop.send({
    ...identify("a", { emailConsent: "subscribed" }),
    consent: { email: "subscribed", explicit: true },
  });
  await server.drain();
  expect(await shop.list("/contacts")).toMatchObject([{ emailConsent: "unknown" }]);
});
