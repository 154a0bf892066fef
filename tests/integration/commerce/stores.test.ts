import { beforeEach, describe, expect, test } from "vitest";
import { DELIVERY_LOG_LIMITS } from "@/server/commerce/stores/delivery-log";
import { chain, email, HOUR, node, onPurchase, wait } from "../../support/flows";
import { recordingServer } from "../../support/recording-server";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { connectStore, STORE_SECRET } from "../../support/store-sender";
import { createTenant } from "../../support/tenant";
import { START_TIME } from "../../support/test-app";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
const NOW = START_TIME.toISOString();
const hoursAgo = (hours) => new Date(START_TIME.getTime() - hours * HOUR).toISOString();

let shop;
beforeEach(async () => {
  shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), wait(1, "days"), email("thanks")));
});

const connect = (type, more?) => connectStore(server, shop, type, more);

async function rows(select, table) {
  await server.drain(shop.id);
  return query(server.databaseUrl, `SELECT ${select} FROM ${table} WHERE "tenantId" = '${shop.id}' ORDER BY 1`);
}
const orders = () => rows(`"externalId" AS id, total::int, refunded::int, cancelled, currency, "orderedAt"`, "orders");
const lines = () => rows(`name, sku, "productId", price::int, quantity::int`, "order_lines");
const runs = async () => (await rows("status", "runs")).map(({ status }) => status);
const consent = async () => (await rows(`"emailConsent"`, "contacts")).map((row) => row.emailConsent);

const basket = {
  email: "Ada@Example.com",
  customer: { id: 7, first_name: "Ada", last_name: null },
  currency: "GBP",
  total_price: "20.00",
  created_at: NOW,
  line_items: [{ product_id: null, sku: "TEA-1", title: "Earl Grey", price: "10.00", quantity: 2 }],
};
const order = (more = {}) => ({ ...basket, id: 1, name: "#1", financial_status: "paid", checkout_token: "t", ...more });
const refund = (id, amount, more = {}) => ({
  id,
  order_id: 1,
  transactions: [{ kind: "refund", status: "success", amount }],
  ...more,
});

describe("any store", () => {
  test.each(["shopify", "stripe", "woocommerce"])("%s refuses a missing or wrong signature", async (type) => {
    const store = await connect(type);
    expect(await store.post(JSON.stringify(order()))).toMatchObject({
      status: 401,
      message: expect.stringMatching(/no .* header/),
    });
    expect(await store.deliver("orders/paid", order(), { secret: "another" })).toMatchObject({ status: 401 });
    expect(await store.log()).toMatchObject([{ outcome: "untrusted" }, { outcome: "untrusted" }]);
    expect(await shop.total("/events")).toBe(0);
  });

  test("one that awaits its secret trusts nothing, not even the empty key", async () => {
    const store = await connectStore(server, { ...shop, post: (_path, body) => shop.post("/stores", body) }, "shopify");
    expect(await shop.get(`/stores/${store.id}`)).toMatchObject({ hasSecret: false });
    expect(await store.deliver("orders/paid", order(), { secret: "" })).toMatchObject({ status: 401 });
    await shop.put(`/connections/${store.id}`, { secret: STORE_SECRET });
    expect(await store.deliver("orders/paid", order())).toMatchObject({ outcome: "accepted" });
  });

  test("the log is bounded, and junk pushes out no signed delivery", async () => {
    const store = await connect("shopify");
    await query(
      server.databaseUrl,
      `INSERT INTO deliveries ("tenantId", id, "connectionId", topic, outcome, reason, "receivedAt")
       SELECT '${shop.id}', lpad(n::text, 32, '0')::uuid, '${store.id}', '', 'ignored', '', now() FROM generate_series(1, ${DELIVERY_LOG_LIMITS.signed}) n`,
    );
    for (let count = 0; count < DELIVERY_LOG_LIMITS.unsigned + 2; count++)
      await store.deliver("orders/paid", order(), { secret: "junk" });
    await store.deliver("orders/paid", order());
    const log = await store.log();
    expect(log.filter(({ outcome }) => outcome === "untrusted")).toHaveLength(DELIVERY_LOG_LIMITS.unsigned);
    expect(log).toHaveLength(DELIVERY_LOG_LIMITS.signed + DELIVERY_LOG_LIMITS.unsigned);
    expect(await shop.get(`/events/${log.at(-1).eventId}`)).toMatchObject({ name: "Order Completed" });
  });

  test("a signed body that cannot be read is logged with the cause", async () => {
    const store = await connect("shopify");
    expect(await store.deliver("orders/paid", "<order/>")).toMatchObject({ status: 400, outcome: "unreadable" });
    expect((await store.deliver("orders/paid", order({ total_price: "lots" }))).message).toContain("total_price");
    expect(await store.deliver("themes/publish", {})).toMatchObject({ status: 200, outcome: "ignored" });
  });
});

describe("Shopify", () => {
  let store;
  beforeEach(async () => void (store = await connect("shopify")));

  test("create, paid and a repeat, all at once, make one order and one run", async () => {
    await Promise.all(["orders/paid", "orders/create", "orders/paid"].map((topic) => store.deliver(topic, order())));
    expect(await orders()).toMatchObject([{ id: "1", total: 2000 }]);
    expect(await lines()).toMatchObject([{ sku: "TEA-1", name: "Earl Grey", price: 1000, quantity: 2 }]);
    expect(await runs()).toEqual(["waiting"]);
    expect(await shop.list("/contacts")).toMatchObject([{ email: "ada@example.com", externalId: null }]);
    expect((await store.log()).map(({ outcome }) => outcome).sort()).toEqual(["accepted", "repeat", "repeat"]);
  });

  test.each([
    [{ financial_status: "pending" }, "not paid"],
    [{ financial_status: "voided" }, "voided"],
    [{ test: true }, "is a test"],
    [{ customer: null, email: "" }, "no customer and no email"],
    [{ created_at: hoursAgo(100) }, "history"],
  ])("%j starts no flow, and the log says why", async (more, words) => {
    await store.deliver("orders/create", order(more));
    expect(await runs()).toEqual([]);
    expect((await store.log())[0].reason).toContain(words);
  });

  test("an order paid a week late starts its flow, and a backdated one does not", async () => {
    await store.deliver("orders/paid", order({ id: 2, processed_at: hoursAgo(900), updated_at: NOW }));
    expect(await runs()).toEqual([]);
    await store.deliver("orders/paid", order({ created_at: hoursAgo(168), updated_at: NOW }));
    expect(await runs()).toEqual(["waiting"]);
  });

  test("ids above 2^53 stay apart, and a refund finds its own", async () => {
    for (const id of ["9007199254740992", "9007199254740993"])
      await store.deliver("orders/paid", JSON.stringify(order({ id: "ID" })).replace('"ID"', id));
    await store.deliver(
      "refunds/create",
      JSON.stringify(refund(1, "5.00", { order_id: "ID" })).replace('"ID"', "9007199254740993"),
    );
    expect(await orders()).toMatchObject([{ refunded: 0 }, { id: "9007199254740993", refunded: 500 }]);
  });

  test("refunds add up in any order and any currency, and the last ends the run", async () => {
    await store.deliver("refunds/create", refund(1, "5.00"));
    await store.deliver("orders/paid", order());
    await store.deliver("refunds/create", refund(1, "5.00"));
    await store.deliver("refunds/create", {
      id: 2,
      order_id: 1,
      transactions: [],
      refund_line_items: [{ subtotal: 5 }],
    });
    await store.deliver("refunds/create", refund(4, "5.00"));
    expect([await orders(), await runs()]).toMatchObject([[{ refunded: 1000 }], ["waiting"]]);
    const subtotal_set = {
      shop_money: { amount: "10.00", currency_code: "GBP" },
      presentment_money: { amount: "8", currency_code: "KWD" },
    };
    await store.deliver("refunds/create", {
      id: 3,
      order_id: 1,
      transactions: [{ amount: "8", currency: "KWD" }],
      refund_line_items: [{ subtotal: 10, subtotal_set }],
    });
    expect([await orders(), await runs()]).toMatchObject([[{ refunded: 2000 }], ["exited"]]);
  });

  test("a cancellation that overtakes its order leaves nothing to send", async () => {
    await shop.publish(chain(onPurchase(), email("at_once")));
    await store.deliver("orders/cancelled", order({ cancelled_at: NOW }));
    await store.deliver("orders/paid", order());
    expect(await orders()).toMatchObject([{ cancelled: true }]);
    expect(await runs()).not.toContain("waiting");
    expect(await shop.subjects()).toEqual([]);
  });

  test("a checkout counts once it has an address, and not after its order", async () => {
    await shop.publish(
      chain(
        node("start", "event-trigger", { event: "Checkout Started" }),
        email("mail", "{{ event.properties.checkout_url }}"),
      ),
    );
    const checkout = { ...basket, token: "open", abandoned_checkout_url: "https://shop.test/back" };
    await store.deliver("checkouts/create", { ...checkout, email: null });
    await store.deliver("checkouts/update", checkout);
    await store.deliver("checkouts/update", checkout);
    await store.deliver("orders/paid", order());
    await store.deliver("checkouts/update", { ...checkout, token: "t" });
    await server.drain(shop.id);
    expect((await store.log()).map(({ outcome }) => outcome)).toEqual([
      "ignored",
      "accepted",
      "repeat",
      "accepted",
      "ignored",
    ]);
    expect(await shop.subjects()).toEqual(["https://shop.test/back"]);
  });

  test("only the person's own change undoes an opt-out", async () => {
    const change = (state, consent_updated_at) =>
      store.deliver("customers_email_marketing_consent/update", {
        customer_id: 7,
        email_address: "ada@example.com",
        email_marketing_consent: { state, consent_updated_at },
      });
    await store.deliver("orders/paid", order({ buyer_accepts_marketing: false }));
    expect(await consent()).toEqual(["unknown"]);
    await change("unsubscribed", hoursAgo(2));
    await change("subscribed", hoursAgo(3));
    await store.deliver("orders/paid", order({ id: 2, buyer_accepts_marketing: true }));
    expect(await consent()).toEqual(["unsubscribed"]);
    await change("subscribed", hoursAgo(1));
    expect(await consent()).toEqual(["subscribed"]);
  });
});

describe("Stripe", () => {
  const API_KEY = "rk_for_tests";
  const event = (type, object, more = {}) => ({
    type,
    livemode: true,
    created: START_TIME.getTime() / 1_000,
    data: { object },
    ...more,
  });
  const session = (more = {}) => ({
    id: "cs_1",
    mode: "payment",
    payment_intent: "pi_1",
    payment_status: "paid",
    amount_total: 3000,
    currency: "gbp",
    customer_details: { email: "ada@example.com" },
    ...more,
  });
  const completed = (more?, outer?) => event("checkout.session.completed", session(more), outer);

  test("amounts follow Stripe's units, and the log says that there are no lines", async () => {
    const store = await connect("stripe");
    for (const currency of ["gbp", "isk", "jpy", "kwd"])
      await store.deliver("", completed({ currency, payment_intent: currency }));
    expect((await orders()).map(({ total }) => total)).toEqual([3000, 30, 3000, 3000]);
    expect((await store.log())[0].reason).toContain("no API key");
  });

  test("set-up, test mode, a replay and an unpaid session are no purchase; the later payment is", async () => {
    const store = await connect("stripe");
    await store.deliver("", completed({ mode: "setup", amount_total: null, currency: null }));
    await store.deliver("", completed({}, { livemode: false }));
    await store.deliver("", completed({ payment_status: "unpaid" }));
    await store.deliver("", completed(), { at: new Date(hoursAgo(1)) });
    expect((await store.log()).map(({ outcome }) => outcome)).toEqual(["ignored", "ignored", "ignored", "untrusted"]);
    await store.deliver("", event("checkout.session.async_payment_succeeded", session()));
    await shop.put(`/connections/${store.id}`, { settings: { acceptTestOrders: true } });
    await store.deliver("", completed({ payment_intent: "pi_2" }, { livemode: false }));
    for (const amount_refunded of [2000, 500])
      await store.deliver(
        "",
        event("charge.refunded", { id: "ch_1", payment_intent: "pi_1", currency: "gbp", amount_refunded }),
      );
    expect(await orders()).toMatchObject([{ id: "pi_1", refunded: 2000 }, { id: "pi_2" }]);
  });

  test("an expired session is a checkout", async () => {
    const store = await connect("stripe");
    await store.deliver("", event("checkout.session.expired", session({ payment_status: "unpaid" })));
    expect(await rows("name", "events")).toEqual([{ name: "Checkout Started" }]);
  });

  test("lines are fetched page by page, and an outage puts the order off", async () => {
    const stripe = await recordingServer(({ url }, count) => {
      const id = url.includes("starting_after=li_1") ? "li_2" : "li_1";
      const line = { id, description: id, quantity: 3, amount_subtotal: 1500, price: { product: "prod_1" } };
      return count === 1 ? { status: 500 } : { json: { has_more: id === "li_1", data: [line] } };
    });
    const store = await connect("stripe", { apiKey: API_KEY, settings: { baseUrl: stripe.url } });
    expect(await store.deliver("", completed())).toMatchObject({ status: 503, outcome: "postponed" });
    await store.deliver("", completed());
    expect(await store.deliver("", completed())).toMatchObject({ outcome: "repeat" });
    expect(await lines()).toMatchObject([
      { name: "li_1", price: 500, quantity: 3, productId: "prod_1" },
      { name: "li_2" },
    ]);
    expect(stripe.requests).toHaveLength(3);
    expect(stripe.requests[1]).toMatchObject({
      url: "/v1/checkout/sessions/cs_1/line_items?limit=100",
      headers: { authorization: `Bearer ${API_KEY}` },
    });
  });

  test("a refused key costs only the lines; the key is never shown, and moving it needs it again", async () => {
    const stripe = await recordingServer(() => ({ status: 401, json: { error: { message: API_KEY } } }));
    const store = await connect("stripe", { apiKey: API_KEY, settings: { baseUrl: stripe.url } });
    const path = `/connections/${store.id}`;
    await shop.put(path, { secret: STORE_SECRET });
    expect((await store.deliver("", completed())).message).toContain("refused the API key");
    expect(await orders()).toHaveLength(1);
    const seen = [
      await store.log(),
      await shop.get("/stores"),
      await shop.get("/connections"),
      await rows("*", "connections"),
    ];
    expect(JSON.stringify(seen)).not.toContain(API_KEY);
    const moved = await shop.request("PUT", path, { secret: "another", settings: { baseUrl: `${stripe.url}/other` } });
    expect(moved).toMatchObject({ status: 400, body: { issues: [{ path: ["apiKey"] }] } });
    await shop.put(path, { apiKey: null });
    expect(await shop.get(`/stores/${store.id}`)).toMatchObject({ hasApiKey: false, hasSecret: true });
  });
});

describe("WooCommerce", () => {
  const wooOrder = (more = {}) => ({
    id: 5,
    status: "processing",
    currency: "GBP",
    total: "12.00",
    customer_id: 0,
    date_paid: "2026-03-02T06:00:00",
    date_paid_gmt: "2026-03-02T11:00:00",
    billing: { email: "ada@example.com" },
    line_items: [{ product_id: 3, sku: "", name: "Tea &amp; cake &ndash; large", price: 12, quantity: 1 }],
    ...more,
  });

  test("answers the ping, and reads zoneless dates, entities and guests", async () => {
    const store = await connect("woocommerce", { secret: "salt&amp;pepper" });
    expect(await store.post("webhook_id=4")).toMatchObject({ status: 200, outcome: "ping" });
    await store.deliver("order.created", wooOrder(), { secret: "salt&pepper" });
    expect(await orders()).toMatchObject([{ id: "5", orderedAt: new Date("2026-03-02T11:00:00Z") }]);
    expect(await lines()).toMatchObject([{ name: "Tea & cake – large", sku: null, productId: "3" }]);
    expect(await rows("*", "events")).not.toMatchObject([{ payload: { anonymousId: expect.anything() } }]);
  });

  test("follows an order from checkout through a lapse and payment to refunds", async () => {
    const store = await connect("woocommerce");
    const update = (more) => store.deliver("order.updated", wooOrder(more));
    await update({ status: "pending", created_via: "checkout", date_paid_gmt: null });
    await update({ status: "cancelled", date_paid_gmt: null });
    await update({ payment_method: "cod", date_paid_gmt: null });
    expect([await orders(), await rows("name", "events")]).toEqual([
      [],
      [{ name: "Checkout Started" }, { name: "Order Placed" }],
    ]);
    await update({});
    await update({ status: "completed", refunds: [{ total: "-2.00" }] });
    expect([await orders(), await runs()]).toMatchObject([[{ refunded: 200, cancelled: false }], ["waiting"]]);
    await update({ status: "refunded" });
    expect([await orders(), await runs()]).toMatchObject([[{ refunded: 1200 }], ["exited"]]);
  });

  test("two shops' order numbers clash in the log, unless one has a prefix", async () => {
    const stores = [
      await connect("woocommerce"),
      await connect("woocommerce"),
      await connect("woocommerce", { settings: { orderPrefix: "EU-" } }),
    ];
    for (const store of stores) await store.deliver("order.created", wooOrder());
    expect(await orders()).toMatchObject([{ id: "5" }, { id: "EU-5" }]);
    expect((await stores[1].log())[0].reason).toContain("already recorded");
  });
});
