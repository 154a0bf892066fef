import { beforeEach, expect, test } from "vitest";
import { chain, email, HOUR, node, wait } from "../../support/flows";
import { recordingServer } from "../../support/recording-server";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { connectStore } from "../../support/store-sender";
import { createTenant } from "../../support/tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });

const line = (id) => ({
  id,
  description: "Tea club",
  quantity: 2,
  amount: 3000,
  pricing: { price_details: { price: "price_1", product: "prod_1" } },
});
const PRICE = { product: "prod_1", lookup_key: "CLUB" };
const INVOICES = {
  pi_first: { id: "in_1", billing_reason: "subscription_create" },
  pi_renewal: { id: "in_2", billing_reason: "subscription_cycle" },
  pi_single: { id: "in_3", billing_reason: "manual" },
};

function answer({ url, headers }) {
  const { pathname, searchParams } = new URL(url, "http://stripe");
  if (headers.authorization !== "Bearer rk_for_tests") return { status: 401 };
  const invoice =
    searchParams.get("payment[type]") === "payment_intent" && INVOICES[searchParams.get("payment[payment_intent]")];
  const isExpanded = searchParams.get("expand[]") === "data.invoice";
  const json = {
    "/v1/invoice_payments": { data: invoice ? [{ invoice: isExpanded ? invoice : invoice.id }] : [] },
    "/v1/checkout/sessions/cs_1/line_items": {
      data: [{ id: "li_1", quantity: 2, amount_subtotal: 3000, price: PRICE }],
    },
    "/v1/invoices/in_2/lines": { data: [line("il_1"), line("il_2")] },
    "/v1/prices/price_1": PRICE,
    "/v1/promotion_codes/promo_1": { code: "TEA10" },
  }[pathname];
  return json ? { json } : { status: 404 };
}

let shop, store, isDown;
beforeEach(async () => {
  isDown = false;
  const stripe = await recordingServer((request) => (isDown ? { status: 500 } : answer(request)));
  shop = await createTenant(server);
  store = await connectStore(server, shop, "stripe", { apiKey: "rk_for_tests", settings: { baseUrl: stripe.url } });
});

function tell(type, object) {
  server.clock.advance(1_000);
  const created = server.clock.now().getTime() / 1_000;
  return store.deliver("", { type, livemode: true, created, data: { object: { currency: "gbp", ...object } } });
}
const session = (type, more = {}) =>
  tell(`checkout.session.${type}`, {
    ...{
      id: "cs_1",
      mode: "subscription",
      invoice: "in_1",
      payment_status: "paid",
      amount_total: 3000,
      customer: "cus_1",
    },
    customer_details: { email: "ada@example.com", address: { country: "FR" } },
    ...more,
  });
const invoice = (payment, more = {}) =>
  tell("invoice.paid", {
    ...INVOICES[payment],
    ...{ total: 3000, customer: "cus_1", customer_email: "ada@example.com", lines: { data: [line("il_1")] } },
    ...more,
  });
const refund = (payment_intent, amount_refunded) =>
  tell("charge.refunded", { id: "ch_1", payment_intent, amount_refunded });

async function rows(select, table) {
  await server.drain(shop.id);
  return query(server.databaseUrl, `SELECT ${select} FROM ${table} WHERE "tenantId" = '${shop.id}' ORDER BY 1`);
}
const orders = () => rows(`"externalId" AS id, total::int, refunded::int, details`, "orders");

test("a renewal is an order with the first one's SKUs, and the first invoice counts once", async () => {
  await invoice("pi_first");
  await session("completed");
  await invoice("pi_single");
  await invoice("pi_renewal", { lines: { has_more: true, data: [line("il_1")] } });
  expect(await invoice("pi_renewal")).toMatchObject({ outcome: "repeat" });
  expect(await orders()).toMatchObject([
    { id: "in_1" },
    { id: "in_2", total: 3000, details: { source: "subscription" } },
  ]);
  expect(await rows("sku, price::int", "order_lines")).toEqual(Array(3).fill({ sku: "CLUB", price: 1500 }));
  expect(await shop.total("/contacts")).toBe(1);
});

test("a refund finds its subscription's invoice, even before the order, and a single purchase keeps its payment", async () => {
  await session("completed");
  await refund("pi_first", 1000);
  await refund("pi_renewal", 3000);
  await refund("pi_single", 500);
  await invoice("pi_renewal");
  await session("completed", { mode: "payment", payment_intent: "pi_single", invoice: "in_3" });
  expect(await orders()).toMatchObject([{ refunded: 1000 }, { refunded: 3000 }, { id: "pi_single", refunded: 500 }]);
});

test("an outage puts the refund off, and with no key the log says what is missing", async () => {
  await session("completed");
  isDown = true;
  expect(await refund("pi_first", 1000)).toMatchObject({ status: 503, outcome: "postponed" });
  await shop.put(`/connections/${store.id}`, { apiKey: null });
  expect((await refund("pi_first", 1000)).message).toContain("cannot be matched: this connection has no API key");
  expect((await invoice("pi_renewal")).message).toContain("SKUs may be missing");
  expect(await orders()).toMatchObject([{ id: "in_1", refunded: 0 }, { id: "in_2" }]);
});

test("an order has its country, discount code and the currency that was paid, and a repeat keeps them", async () => {
  const more = {
    discounts: [{ promotion_code: "promo_1" }],
    presentment_details: { presentment_amount: 5900, presentment_currency: "jpy" },
  };
  await session("completed", more);
  await session("async_payment_succeeded", more);
  const details = { country: "FR", discountCodes: ["TEA10"], paidCurrency: "JPY", paidTotal: 5900 };
  expect(await orders()).toMatchObject([{ details }]);
});

test("a delayed payment for a recovered checkout stops its reminder, and is a purchase once it arrives", async () => {
  await shop.publish(
    chain(node("start", "event-trigger", { event: "Checkout Started" }), wait(4, "hours"), email("reminder")),
  );
  await session("expired", { id: "cs_0", payment_status: "unpaid", invoice: null });
  await server.drain(shop.id);
  const recovering = { recovered_from: "cs_0", discounts: [{ promotion_code: "promo_1" }] };
  await session("completed", { ...recovering, payment_status: "unpaid" });
  await server.drain(shop.id);
  server.clock.advance(5 * HOUR);
  expect([await orders(), await rows("status", "runs")]).toEqual([[], [{ status: "exited" }]]);
  await session("async_payment_succeeded", recovering);
  expect([await orders(), await rows("sku", "order_lines")]).toMatchObject([
    [{ details: { discountCodes: ["TEA10"] } }],
    [{ sku: "CLUB" }],
  ]);
});
