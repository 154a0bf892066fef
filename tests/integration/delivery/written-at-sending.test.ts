import { afterEach, beforeEach, expect, test } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { deliverMessages } from "@/server/engine/6-deliver-messages";
import { chain, DAY, email, HOUR, node, onPurchase, SECOND } from "../../support/flows";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
let resend, shop, templateId;

const offer = (percent, more = "") => ({
  name: "Offer",
  subject: `${percent}% off`,
  body: `<p>${percent}% off {{ order.items[0].name }} ${more}<a href="https://shop.example.com/">Shop</a></p>`,
  bodyType: "html",
});

beforeEach(async () => {
  resend = await startResendStandIn({ clock: server.clock });
  server.app.config.resend = resend.config;
  server.clock.set(new Date("2026-06-01T23:00:00Z"));
  shop = await createTenant(server, { timezone: "UTC" });
  templateId = (await shop.post("/templates", offer(90))).id;
});
afterEach(() => resend.close());

async function pass(milliseconds) {
  await server.drain(shop.id);
  server.clock.advance(milliseconds);
  await server.drain(shop.id);
}
const mail = () => node("mail", "send-email", { templateId });
const keepQuiet = () => shop.request("PATCH", "/messaging", { quietHours: { from: "22:00", to: "08:00" } });
const correct = (...words) => shop.put(`/templates/${templateId}`, offer(...words));
const received = () => resend.emails.map(({ to, subject }) => `${to[0]}: ${subject}`);
const onlyMessage = async () => shop.get(`/messages/${(await shop.list("/messages"))[0].id}`);

async function waitingOutQuietHours(...steps) {
  await keepQuiet();
  const flowId = await shop.publish(chain(onPurchase(), ...steps));
  await shop.send(purchase("ann"));
  await pass(0);
  return flowId;
}

test("a correction of the words and of the address reaches mail that is waiting, and shows before it leaves", async () => {
  const flowId = await waitingOutQuietHours(mail());
  expect(await onlyMessage()).toMatchObject({ status: "queued", html: expect.stringContaining("90% off Earl Grey") });
  await correct(9);
  await shop.send(identify("ann", { email: "anne@example.com" }));
  await pass(0);
  expect(await shop.subjects("queued")).toEqual(["9% off"]);
  const shown = await onlyMessage();
  expect(shown).toMatchObject({
    to: "anne@example.com",
    text: expect.stringMatching(/^9% off Earl Grey[^]*Unsubscribe/),
  });
  const timeline = await shop.list(`/contacts/${shown.contactId}/timeline?kind=message`);
  expect(timeline.map(({ title }) => title)).toEqual(["9% off"]);
  expect(JSON.stringify(await shop.get(`/contacts/${shown.contactId}/why?flowId=${flowId}`))).toContain('"9% off"');

  await pass(9 * HOUR);
  expect(received()).toEqual(["anne@example.com: 9% off"]);
  await correct(50);
  const { subject, html, text, headers } = resend.emails[0];
  expect([html, text]).toEqual([shown.html, shown.text]);
  expect(await onlyMessage()).toMatchObject({ status: "sent", to: "anne@example.com", subject, html, text, headers });
});

test("an item that is refunded while mail waits is left out of it", async () => {
  await keepQuiet();
  const split = node("split", "product-split", { branches: [{ id: "tea", categories: ["Tea"] }] });
  await shop.publish(
    chain(onPurchase(), split, { tea: email("mail", "{{ matched.items | map: 'name' | join: ', ' }}") }),
  );
  const products = ["Assam", "Sencha"].map((name) => ({ sku: name, name, category: "Tea", price: 5, quantity: 1 }));
  await shop.send(purchase("ann", { order_id: "1", total: 10, products }));
  await pass(0);
  expect(await shop.subjects("queued")).toEqual(["Assam, Sencha"]);
  await shop.send(track("ann", "Order Refunded", { order_id: "1", products: [products[0]] }));
  await pass(9 * HOUR);
  expect(received()).toEqual(["ann@example.com: Sencha"]);
});

test("a correction that is still in review does not reach it", async () => {
  await waitingOutQuietHours(mail());
  await query(server.databaseUrl, `UPDATE tenants SET "requireApproval" = true WHERE id = $1`, [shop.id]);
  expect(await correct(9)).toMatchObject({ status: "in_review" });
  await pass(9 * HOUR);
  expect(received()).toContain("ann@example.com: 90% off");
});

test.each([
  ["ann@example.com", ["anne@example.com: 90% off"], "sent"],
  ["anne@example.com", [], "skipped"],
])("with %s suppressed, it is the new address that is judged", async (address, expected, status) => {
  await waitingOutQuietHours(mail());
  await shop.post("/suppressions", { address });
  await shop.send(identify("ann", { email: "anne@example.com" }));
  await pass(9 * HOUR);
  expect(received()).toEqual(expected);
  expect(await onlyMessage()).toMatchObject({
    status,
    to: "anne@example.com",
    html: expect.stringContaining("90% off"),
  });
});

test.each([
  ["{{ nothing }}", "No value and no fallback for nothing."],
  ["{{ 1 | money: 'pounds' }}", expect.stringContaining("could not be rendered")],
])("a change to %s holds it, and the next correction sends it", async (mistake, reason) => {
  await waitingOutQuietHours(mail());
  await correct(9, mistake);
  await pass(9 * HOUR);
  expect(await onlyMessage()).toMatchObject({ status: "held", reason });
  await correct(10);
  await pass(0);
  expect(received()).toEqual(["ann@example.com: 10% off"]);
});

test("words that a manager approved for the run stay, and go to the present address", async () => {
  await waitingOutQuietHours(node("review", "approval", { title: "Review" }), { approved: mail() });
  const [{ id }] = await shop.list("/approvals?status=pending");
  const { seen } = await shop.get(`/approvals/${id}/preview`);
  await shop.post(`/approvals/${id}/preview/approval`, { seen });
  await pass(0);
  await correct(9);
  await shop.send(identify("ann", { email: "anne@example.com" }));
  await pass(9 * HOUR);
  expect(received()).toEqual(["anne@example.com: 90% off"]);
});

test.each([
  ["accept-then-drop", "90% off"],
  ["server-error", "90% off"],
  ["rate-limit", "9% off"],
  ["daily-quota", "9% off"],
])("after %s, what arrives once is “%s”: only an attempt that may have gone is frozen", async (fault, subject) => {
  resend.failNext(fault);
  await shop.publish(chain(onPurchase(), mail()));
  await shop.send(purchase("ann"));
  await pass(0);
  await correct(9);
  await pass(2 * HOUR);
  expect(received()).toEqual([`ann@example.com: ${subject}`]);
  expect(await onlyMessage()).toMatchObject({ status: "sent", subject, html: resend.emails[0].html });
});

test("a message in flight shows the words that are on their way, and erasure reaches them", async () => {
  await shop.publish(chain(onPurchase(), email("mail", "Hi", { body: "For {{ contact.email }}" })));
  await shop.send(purchase("ann"), purchase("bob"));
  await processEvents(server.app, shop.id);
  const hold = resend.holdNext();
  const sending = deliverMessages(server.app, shop.id);
  await hold.arrived;
  const ann = await onlyMessage();
  expect(ann).toMatchObject({ status: "queued", text: expect.stringContaining("For ann@example.com") });
  await shop.post(`/contacts/${ann.contactId}/erase`);
  expect(JSON.stringify(await query(server.databaseUrl, "TABLE batches"))).not.toContain("ann@");
  hold.release();
  await sending;
  expect(await onlyMessage()).toMatchObject({ status: "sent", text: expect.stringContaining("For bob@example.com") });
});

test("a message has the run's values as of its step, even where the run goes on to change them", async () => {
  const variable = (id, value) => node(id, "set-variable", { name: "gift", value });
  await shop.send(identify("ann", { code: "TEA5", firstName: "An" }));
  await waitingOutQuietHours(
    variable("first", "mug"),
    email("mail", "{{ contact.firstName }}: {{ variables.gift }} with {{ contact.attributes.code }}"),
    variable("second", "spoon"),
    node("clear", "update-contact", { attributes: { code: null } }),
  );
  await shop.send(identify("ann", { firstName: "Ann" }));
  await pass(9 * HOUR);
  expect(received()).toEqual(["ann@example.com: Ann: mug with TEA5"]);
  expect((await shop.list("/contacts"))[0].attributes).toEqual({});
});

test.each([
  [false, "Old words"],
  [true, "New words"],
])(
  "words written in the step change with a new version if waiting contacts are moved (%s)",
  async (moveWaiting, subject) => {
    const flowId = await waitingOutQuietHours(email("mail", "Old words"));
    await shop.put(`/flows/${flowId}`, { definition: chain(onPurchase(), email("mail", "New words")) });
    await shop.post(`/flows/${flowId}/publish`, { moveWaiting });
    await pass(DAY - 12 * HOUR + SECOND);
    expect(received()).toEqual([`ann@example.com: ${subject}`]);
  },
);
