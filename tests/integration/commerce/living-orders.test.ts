import { beforeEach, describe, expect, test } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { chain, DAY, email, HOUR, node, onPurchase, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { connectStore } from "../../support/store-sender";
import { createTenant, MUG, purchase, TEA, track } from "../../support/tenant";
import { START_TIME } from "../../support/test-app";

const server = sharedApp();
let shop;
beforeEach(async () => {
  server.clock.set(START_TIME);
  shop = await createTenant(server);
});

const on = (event, config = {}) => node("start", "event-trigger", { event, ...config });
const buy = (more = {}) => purchase("ann", { order_id: "1", products: [TEA, MUG], ...more });
const change = (event, more = {}, outer = {}) => track("ann", event, { order_id: "1", ...more }, outer);
const statuses = async () => (await shop.list("/runs")).map(({ status }) => status);
const orders = async () => shop.list(`/contacts/${(await shop.list("/contacts"))[0].id}/orders`);
async function send(...events) {
  await shop.send(...events);
  await server.drain(shop.id);
}
async function after(ms, ...events) {
  server.clock.advance(ms);
  await (events.length > 0 ? send(...events) : server.drain(shop.id));
}
async function backtestOf(flowId) {
  const { id } = await shop.post(`/flows/${flowId}/backtests`, {
    from: "2026-03-01",
    to: server.clock.now().toISOString().slice(0, 10),
  });
  await server.drain(shop.id);
  return shop.get(`/backtests/${id}`);
}

describe("an order that changes", () => {
  const teaFlow = chain(
    onPurchase(),
    node("split", "product-split", { branches: [{ id: "tea", categories: ["Tea"] }] }),
    {
      tea: wait(1, "days"),
    },
  );
  teaFlow.nodes.push(email("mail", "{{ matched.names }} for {{ order.total }}"));
  teaFlow.edges.push({ source: "wait", target: "mail" });

  test("an exchange keeps the run on its branch, and the email tells of the order as it is", async () => {
    await shop.publish(teaFlow);
    await send(buy());
    await after(HOUR, change("Order Updated", { products: [MUG, { ...TEA, sku: "TEA-2", name: "Assam", price: 12 }] }));
    await after(DAY);
    expect(await shop.subjects()).toEqual(["Assam for 20"]);
    expect(await orders()).toMatchObject([{ total: 20, items: [{ sku: "MUG-1" }, { sku: "TEA-2" }] }]);
  });

  test("taking out what a run is about ends it, live and in a backtest", async () => {
    const flowId = await shop.publish(teaFlow);
    await send(buy());
    await after(HOUR, change("Order Updated", { products: [MUG] }));
    await after(2 * DAY);
    expect(await shop.runs()).toMatchObject([
      { status: "exited", endReason: "Order 1 was edited, and no longer has Earl Grey." },
    ]);
    expect(await backtestOf(flowId)).toMatchObject({ entered: 1, outcomes: { cancelled: 1 } });
  });

  test("many edits go in one slice, and only what follows one of the same person waits for the next", async () => {
    const spent = { orders: {}, measure: "total", op: "gte", value: 500 };
    await shop.publish(chain(on("Visited", { audience: spent }), email("big", "{{ contact.email }}")));
    const people = ["ann", "bob", "cat"];
    await send(...people.map((who) => purchase(who, { order_id: who, total: 10 })), track("dan", "Joined"));
    await shop.send(
      track("ann", "Order Updated", { order_id: "ann", total: 600 }),
      { type: "identify", anonymousId: "phone", traits: { email: "ann@example.com" } },
      { type: "track", event: "Visited", anonymousId: "phone" },
      track("bob", "Order Updated", { order_id: "bob", total: 700 }),
      track("cat", "Order Updated", { order_id: "cat", total: 20 }),
      track("dan", "Visited"),
    );
    expect(await processEvents(server.app, shop.id)).toBe(4);
    await send(track("cat", "Visited"));
    expect(await shop.subjects()).toEqual(["ann@example.com"]);
  });

  test("an edit changes only what it gives, and a late one nothing", async () => {
    await send(buy());
    await after(HOUR, change("Order Updated", { total: 15 }));
    await send(change("Order Updated", { total: 99 }, { timestamp: START_TIME.toISOString() }));
    await send(change("Order Updated", { note: "Ring twice" }), track("ann", "Order Updated", { products: "some" }));
    expect(await orders()).toMatchObject([{ total: 15, items: [{ sku: "TEA-1" }, { sku: "MUG-1" }] }]);
    expect((await shop.list("/events")).map(({ status }) => status)).toEqual(Array(5).fill("processed"));
  });

  test("fulfilment and delivery start flows with the whole order, and a waiting run can ask", async () => {
    await shop.publish(
      chain(on("Order Fulfilled"), email("shipped", "{{ order.items.size }} items, {{ order.source }}")),
    );
    const rule = { field: "order.fulfilment", op: "eq", value: "delivered" };
    await shop.publish(
      chain(onPurchase(), wait(3, "days"), node("if", "if-else", { rule }), { true: email("review") }),
    );
    await send(buy({ source: "pos" }));
    await after(DAY, change("Order Fulfilled", { products: [TEA] }));
    await after(DAY, change("Order Delivered"));
    await after(DAY);
    expect(await shop.subjects()).toEqual(["2 items, pos", "review"]);
  });

  test("reinstating it restores its spend and its runs, at their own time", async () => {
    const flowId = await shop.publish(chain(onPurchase(), wait(2, "days"), email("thanks")));
    await send(buy());
    await after(HOUR, change("Order Cancelled"));
    expect([await statuses(), await orders()]).toMatchObject([["exited"], [{ cancelled: true }]]);
    await after(HOUR, change("Order Reinstated"));
    expect([await statuses(), await orders()]).toMatchObject([["waiting"], [{ cancelled: false, refunded: 0 }]]);
    await after(2 * DAY - 3 * HOUR);
    expect(await shop.subjects()).toEqual([]);
    await after(HOUR);
    expect(await shop.subjects()).toEqual(["thanks"]);
    await after(DAY);
    expect(await backtestOf(flowId)).toMatchObject({ outcomes: { completed: 1 } });
  });

  test("a run that would be long overdue stays ended, and one that awaited approval asks again", async () => {
    await shop.publish(chain(onPurchase(), wait(1, "days"), email("thanks")));
    await shop.publish(chain(onPurchase(), node("ask", "approval", { title: "Go on?" })));
    await send(buy());
    await after(HOUR, change("Order Cancelled"));
    await after(10 * DAY, change("Order Reinstated"));
    expect(await statuses()).toEqual(["exited", "waiting"]);
    expect((await shop.list("/approvals")).map(({ status }) => status)).toEqual(["expired", "pending"]);
  });

  test("a message that its cancellation stopped goes when it is reinstated", async () => {
    await shop.publish(chain(onPurchase(), email("thanks")));
    await send(change("Order Cancelled"), buy());
    expect(await shop.subjects()).toEqual([]);
    await after(HOUR, change("Order Reinstated"));
    expect(await shop.subjects()).toEqual(["thanks"]);
  });

  test("cancelling an unpaid order ends the runs that its placing started", async () => {
    await shop.publish(chain(on("Order Placed"), wait(1, "days"), email("pay")));
    await send(change("Order Placed", { products: [TEA] }));
    expect([await statuses(), await orders()]).toEqual([["waiting"], []]);
    await send(change("Order Cancelled"));
    expect(await statuses()).toEqual(["exited"]);
  });
});

describe("a checkout", () => {
  const reminder = chain(
    on("Checkout Started"),
    wait(4, "hours"),
    email("left", "{{ event.properties.products[0].name }}"),
  );
  const start = (who, more = {}) => track(who, "Checkout Started", { checkout_id: "c", products: [TEA], ...more });

  test("its reminder shows the basket as it now is, with the catalogue's picture", async () => {
    await shop.post("/products", {
      items: [{ sku: "MUG-1", name: "Mug", price: 8, imageUrl: "https://shop.test/mug.png" }],
    });
    await shop.publish(
      chain(on("Checkout Started"), wait(4, "hours"), email("left", "{{ event.properties.products[0].imageUrl }}")),
    );
    await send(start("ann"));
    await after(HOUR, track("ann", "Checkout Updated", { checkout_id: "c", products: [MUG] }));
    await after(3 * HOUR);
    expect(await shop.subjects()).toEqual(["https://shop.test/mug.png"]);
  });

  test("an order under another address closes it, live and in a backtest", async () => {
    const flowId = await shop.publish(reminder);
    await send(start("ann"));
    await after(HOUR, purchase("bob", { order_id: "7", checkout_id: "c" }));
    await after(DAY);
    expect(await shop.runs()).toMatchObject([{ status: "exited", endReason: "The checkout became order 7." }]);
    expect(await backtestOf(flowId)).toMatchObject({ entered: 1, outcomes: { cancelled: 1 } });
  });

  test("a flow that waits for the purchase is left to see it, unless the order is unpaid", async () => {
    const timeout = { duration: 4, unit: "hours" };
    await shop.publish(
      chain(on("Checkout Started"), node("wait", "wait-for-event", { event: "Order Completed", timeout }), {
        received: email("bought"),
        timeout: email("left"),
      }),
    );
    await send(start("ann"), start("bob", { checkout_id: "d" }));
    await after(
      HOUR,
      purchase("ann", { checkout_id: "c" }),
      track("bob", "Order Placed", { order_id: "8", checkout_id: "d" }),
    );
    await after(DAY);
    expect(await shop.subjects()).toEqual(["bought"]);
  });

  test("one that arrives after its order starts nothing, but a new one may have the same id", async () => {
    await shop.publish(reminder);
    await after(HOUR, purchase("ann", { checkout_id: "c" }), { ...start("ann"), timestamp: START_TIME.toISOString() });
    expect(await statuses()).toEqual([]);
    await after(HOUR, start("ann"));
    await after(DAY);
    expect(await shop.subjects()).toEqual(["Earl Grey"]);
  });
});

describe("a store with hand-made webhooks", () => {
  const order = (more = {}) => ({
    ...{ id: 5, status: "processing", currency: "GBP", total: "12.00", billing: { email: "ann@example.com" } },
    ...{ date_modified_gmt: server.clock.now().toISOString(), ...more },
  });

  test("says when they are refused, tells the managers once, and is healthy again when they are mended", async () => {
    const store = await connectStore(server, shop, "woocommerce");
    const health = async () => (await shop.get(`/stores/${store.id}`)).health;
    expect(await health()).toMatchObject({ status: "waiting" });
    await store.deliver("order.created", order());
    expect(await health()).toMatchObject({ status: "healthy" });
    for (let count = 0; count < 7; count++)
      await store.deliver("order.created", order({ id: 6 }), { secret: "another" });
    expect(await health()).toMatchObject({
      status: "broken",
      summary: expect.stringContaining("last 7 webhooks were refused"),
    });
    expect(await query(server.databaseUrl, `SELECT title FROM notices WHERE "tenantId" = '${shop.id}'`)).toEqual([
      { title: "Orders from “Shop” are being refused" },
    ]);
    await store.deliver("order.created", order({ id: 6 }));
    expect(await health()).toMatchObject({ status: "healthy" });
    server.clock.advance(9 * DAY);
    expect(await health()).toMatchObject({ status: "attention", summary: "Nothing has arrived for 9 days." });
  });

  test("an erased buyer's orders, paid or not, do not bring them back", async () => {
    const store = await connectStore(server, shop, "woocommerce");
    await store.deliver("order.created", order());
    await store.deliver("order.created", order({ id: 6, status: "on-hold" }));
    await server.drain(shop.id);
    await shop.post(`/contacts/${(await shop.list("/contacts"))[0].id}/erase`);
    server.clock.advance(HOUR);
    await store.deliver("order.updated", order({ status: "completed" }));
    await store.deliver("order.updated", order({ id: 6, status: "cancelled", payment_method: "bacs" }));
    await server.drain(shop.id);
    expect([await shop.total("/contacts"), await shop.total("/events")]).toEqual([0, 0]);
  });

  test("publishing says why a split by category cannot match, until there is a catalogue", async () => {
    const definition = chain(
      onPurchase(),
      node("split", "product-split", { branches: [{ id: "tea", categories: ["Tea"] }] }),
    );
    const { id } = await shop.post("/flows", { name: "Tea", definition });
    expect(await shop.post(`/flows/${id}/publish`)).toMatchObject({
      status: "live",
      warnings: [{ nodeId: "split", message: expect.stringMatching(/category “Tea”.*there is no catalogue/) }],
    });
    await shop.post("/products", { items: [{ sku: "T", name: "Assam", price: 1, categories: ["Drinks", "Tea"] }] });
    expect(await shop.get(`/flows/${id}/warnings`)).toEqual({ warnings: [] });
  });
});
