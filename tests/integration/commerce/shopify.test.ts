import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { chain, DAY, email, HOUR, node, onPurchase, SECOND, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { largeShop } from "../../support/shopify/large-shop";
import { MUG, orderWebhook, TEA } from "../../support/shopify/orders";
import { productWebhook } from "../../support/shopify/records";
import { APP, startShopify } from "../../support/shopify/stand-in";
import { query } from "../../support/sql";
import { syncStore } from "../../support/store-sync";
import { createTenant } from "../../support/tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
const ago = (ms = 0) => new Date(server.clock.now().getTime() - ms).toISOString();
const oneTea = [{ line: 0, quantity: 1 }];

let shop, shopify, storeId;
beforeEach(async () => {
  shop = await createTenant(server);
  const at = ago(90 * DAY);
  const mugs = [
    { id: 21, title: "Red", sku: "MUG-RED", price: 8, stock: 3 },
    { id: 22, title: "Blue", sku: "MUG-BLUE", price: 9, stock: 0 },
  ];
  shopify = await startShopify(() => server.clock.now(), {
    products: [
      { id: 1, title: "Earl Grey", type: "Tea", at, variants: [{ id: 11, sku: "TEA-1", price: 12 }] },
      { id: 2, title: "Mug", collections: ["Kitchen", "Gifts"], at, variants: mugs },
    ],
    customers: [{ id: 7, email: "ada@example.com", firstName: "Ada", consent: "subscribed", at }],
  });
  onTestFinished(shopify.close);
});

const tryConnecting = (credentials = APP) =>
  shop.request("POST", "/stores/connect", { type: "shopify", address: shopify.url, credentials });

async function connect() {
  storeId = (await tryConnecting()).body.id;
  return syncStore(server, shop, storeId);
}

async function after(ms) {
  server.clock.advance(ms);
  return syncStore(server, shop, storeId);
}
const nextReading = () => after(16 * 60 * SECOND);

async function rows(select, table, order = "1") {
  await server.drain(shop.id);
  return query(server.databaseUrl, `SELECT ${select} FROM ${table} WHERE "tenantId" = '${shop.id}' ORDER BY ${order}`);
}
const orders = () => rows(`"externalId" AS id, total::int, refunded::int, cancelled, details`, "orders");
const eventNames = async () =>
  (await rows("name", "events", "id")).map(({ name }) => name).filter((name) => /^(Order|Checkout)/.test(name));

/** Makes or changes order 1 in the shop, and sends that topic's webhook if one is named. */
async function changeOrder(change, topic?) {
  server.clock.advance(SECOND);
  shopify.orders[0] = { id: 1, at: ago(), lines: [TEA, MUG], ...shopify.orders[0], ...change, updatedAt: ago() };
  return topic && shopify.notify(topic, orderWebhook(shopify.orders[0]));
}

describe("connecting", () => {
  test("brings in the catalogue, customers with their consent and past orders, and starts no flow", async () => {
    await shop.publish(chain(onPurchase(), email("thanks")));
    shopify.customers.push(
      { id: 8, email: "bo@example.com", consent: "unsubscribed", at: ago(DAY) },
      {
        id: 9,
        email: "cy@example.com",
        consent: "pending",
        phone: "+447400123456",
        smsConsent: "subscribed",
        at: ago(DAY),
      },
    );
    shopify.orders.push(
      { id: 1, at: ago(400 * DAY), status: "partially_refunded", refunds: [{ id: 5, amount: 10, lines: oneTea }] },
      { id: 2, at: ago(HOUR), lines: [MUG], source: "pos", codes: ["HELLO"] },
    );
    expect(await connect()).toMatchObject({ name: "Teapot & Co", health: { status: "healthy" } });
    expect(await rows(`sku, "parentSku", categories, price::int, "inStock"`, "products", `sku COLLATE "C"`)).toEqual([
      {
        sku: "2",
        parentSku: null,
        categories: expect.arrayContaining(["Kitchen", "Gifts"]),
        price: 800,
        inStock: true,
      },
      { sku: "MUG-BLUE", parentSku: "2", categories: [], price: 900, inStock: false },
      { sku: "MUG-RED", parentSku: "2", categories: [], price: 800, inStock: true },
      { sku: "TEA-1", parentSku: null, categories: ["Tea"], price: 1200, inStock: true },
    ]);
    expect(await rows(`email, "emailConsent", "smsConsent"`, "contacts")).toMatchObject([
      { emailConsent: "subscribed" },
      { emailConsent: "unsubscribed" },
      { smsConsent: "subscribed" },
    ]);
    expect(await rows("channel, kind", "consent_records")).toContainEqual({
      channel: "email",
      kind: "never-subscribed",
    });
    expect(await orders()).toMatchObject([
      { total: 2000, refunded: 1000 },
      { total: 800, details: { source: "pos", discountCodes: ["HELLO"], country: "GB" } },
    ]);
    expect([await shop.total("/runs"), await rows("*", "store_parts")]).toEqual([0, []]);
  });

  test("a wrong secret is refused by its field, and nothing is kept", async () => {
    const refusal = await tryConnecting({ ...APP, clientSecret: "another-secret" });
    expect(refusal).toMatchObject({ status: 400, body: { issues: [{ path: ["credentials"] }] } });
    expect(refusal.body.issues[0].message).toContain("refused the client ID or secret");
    expect(await rows("*", "connections")).toEqual([]);
  });

  test("without read_all_orders it brings 60 days, and says so", async () => {
    shopify.scopes = shopify.scopes.filter((scope) => scope !== "read_all_orders");
    shopify.orders.push({ id: 1, at: ago(61 * DAY) }, { id: 2, at: ago(59 * DAY) });
    expect((await connect()).health.advice.join()).toContain("read_all_orders");
    expect(await orders()).toMatchObject([{ id: "2" }]);
  });

  test("a history that breaks off goes on from where it was, past its token's end", async () => {
    Object.assign(shopify, largeShop({ products: 20, customers: 50, orders: 1_100 }, server.clock.now()));
    const REFUND_IN_SECOND_PAGE = "Refund/1000000751";
    shopify.interrupt = ({ body }) => body.includes(REFUND_IN_SECOND_PAGE) && 503;
    expect((await connect()).health.status).not.toBe("healthy");
    expect((await orders()).length).toSatisfy((count) => count > 0 && count < 751);
    shopify.interrupt = () => undefined;
    expect(await after(25 * HOUR)).toMatchObject({ link: { counts: { orders: { read: 1_100, total: 1_100 } } } });
    expect(await rows("count(*)::int, count(nullif(refunded, 0))::int AS refunded", "orders")).toEqual([
      { count: 1_100, refunded: 22 },
    ]);
    expect(await rows("count(*)::int", "order_lines")).toEqual([{ count: 2_750 }]);
    expect(shopify.exports.filter(({ roots }) => roots === 1_100)).toHaveLength(1);
  });
});

describe("a connected shop", () => {
  beforeEach(connect);

  test("an order takes the branch of its product's collection, and leaves the catalogue's price alone", async () => {
    const split = node("split", "product-split", { branches: [{ id: "gifts", categories: ["Gifts"] }] });
    await shop.publish(chain(onPurchase(), split, { gifts: email("gift") }));
    await changeOrder({}, "orders/paid");
    expect(await rows("sku, price::int", "products")).toContainEqual({ sku: "TEA-1", price: 1200 });
    expect(await shop.subjects()).toEqual(["gift"]);
  });

  test("reading an order after each of its webhooks tells nothing new", async () => {
    const refunds = [{ id: 5, amount: 10, lines: oneTea }];
    const changes = [
      [{ status: "authorized", codes: ["HELLO"], paidIn: { currency: "EUR", rate: 1.17 } }, "orders/create"],
      [{ status: "paid" }, "orders/paid"],
      [{ parcels: [{ at: ago() }] }, "orders/updated"],
      [{ status: "partially_refunded", refunds }, "orders/updated"],
    ];
    for (const [change, topic] of changes) {
      await changeOrder(change, topic);
      const told = await eventNames();
      await nextReading();
      expect(await eventNames()).toEqual(told);
    }
    expect(await eventNames()).not.toContain("Order Updated");
    expect(await orders()).toMatchObject([{ total: 2800, refunded: 1000, details: { paidCurrency: "EUR" } }]);
  });

  test("a refund counts once at the order's rate, and a restock not at all", async () => {
    await changeOrder({ paidIn: { currency: "JPY", rate: 190 } }, "orders/paid");
    await changeOrder({
      refunds: [
        { id: 5, amount: 7 },
        { id: 6, lines: oneTea },
      ],
      outstanding: -3,
    });
    const [money, restock] = orderWebhook(shopify.orders[0]).refunds;
    expect(await shopify.notify("refunds/create", restock)).toMatchObject({ outcome: "ignored" });
    await shopify.notify("refunds/create", money);
    expect(await orders()).toMatchObject([{ refunded: 700 }]);
    await nextReading();
    expect(await orders()).toMatchObject([{ total: 2800, refunded: 700 }]);
  });

  test("an edit, a delivery and a deletion are followed", async () => {
    await changeOrder({}, "orders/paid");
    await changeOrder({ lines: [TEA, MUG, { ...MUG, variantId: 22, sku: "MUG-BLUE" }] }, "orders/updated");
    await changeOrder({ parcels: [{ at: ago(), shipment: "in_transit" }] }, "orders/updated");
    shopify.orders[0].parcels[0].shipment = "delivered";
    const delivery = { order_id: 1, shipment_status: "delivered" };
    shopify.interrupt = () => 429;
    expect(await shopify.notify("fulfillments/update", delivery)).toMatchObject({ status: 503 });
    shopify.interrupt = () => undefined;
    await shopify.notify("fulfillments/update", delivery);
    await shopify.notify("orders/delete", { id: 1 });
    expect((await eventNames()).join().replaceAll("Order ", "")).toBe(
      "Placed,Completed,Updated,Fulfilled,Delivered,Cancelled",
    );
    expect(await orders()).toMatchObject([{ total: 3600, cancelled: true }]);
  });

  test("an order paid a week late starts its flow, whichever webhook comes first", async () => {
    await shop.publish(chain(onPurchase(), email("thanks")));
    await changeOrder({ status: "pending" }, "orders/create");
    await after(7 * DAY);
    await changeOrder({ status: "paid" }, "orders/updated");
    await server.drain(shop.id);
    expect(await shop.subjects()).toEqual(["thanks"]);
  });

  test("webhooks that Shopify deleted are made again, and the order that they missed starts its flow", async () => {
    await shop.publish(chain(onPurchase(), email("thanks")));
    const count = shopify.webhooks.length;
    await changeOrder({});
    for (let tries = 0; tries < 8; tries++) await shopify.notify("orders/paid", {}, "another-secret");
    expect(shopify.webhooks).toHaveLength(count - 1);
    await nextReading();
    expect([shopify.webhooks.length, await shop.subjects()]).toEqual([count, ["thanks"]]);
  });

  test("a product's webhook changes its price, and stock that is not counted is never sold out", async () => {
    const [tea] = shopify.products;
    Object.assign(tea, { updatedAt: ago(), variants: [{ ...tea.variants[0], price: 11 }] });
    await shopify.notify("products/update", productWebhook(tea));
    await shopify.notify("products/delete", { id: 2 });
    const products = await rows(`sku, price::int, "inStock", removed`, "products");
    expect(products.filter(({ removed }) => !removed)).toMatchObject([{ sku: "TEA-1", price: 1100, inStock: true }]);
  });

  test("a changed collection regroups its products", async () => {
    shopify.products[0].collections = ["Gifts"];
    await shopify.notify("collections/update", { id: 3 });
    await after(60 * SECOND);
    expect(await rows("sku, categories", "products")).toContainEqual({ sku: "TEA-1", categories: ["Tea", "Gifts"] });
  });

  test("an opt-out is written back once, and one made in the shop is taken", async () => {
    await shop.put(`/contacts/${(await shop.list("/contacts"))[0].id}/consent`, { emailConsent: "unsubscribed" });
    await nextReading();
    await nextReading();
    expect(shopify.customers[0].consent).toBe("unsubscribed");
    expect(shopify.requests.filter(({ name }) => name === "OptOut")).toHaveLength(1);
    const sms_marketing_consent = { state: "unsubscribed", consent_updated_at: ago() };
    await shopify.notify("customers_marketing_consent/update", {
      id: 7,
      phone: "+447400123456",
      sms_marketing_consent,
    });
    expect(await rows(`"firstName", "smsConsent"`, "contacts")).toEqual([
      { firstName: "Ada", smsConsent: "unsubscribed" },
    ]);
  });

  test("an uninstalled app is told of, and disconnecting removes the webhooks", async () => {
    shopify.isInstalled = false;
    expect((await nextReading()).health).toMatchObject({ status: "broken" });
    shopify.isInstalled = true;
    await shop.post(`/stores/${storeId}/disconnect`);
    expect(shopify.webhooks).toEqual([]);
  });

  describe("a checkout", () => {
    async function checkout(more) {
      server.clock.advance(SECOND);
      const { line_items } = orderWebhook({ id: 1, at: ago() });
      const basket = { token: "checkout-1", currency: "GBP", total_price: "20.00", line_items };
      await shopify.notify("checkouts/update", { ...basket, updated_at: ago(), ...more });
      await server.drain(shop.id);
    }
    const reminded = async () => {
      await after(5 * HOUR);
      return shop.subjects();
    };
    beforeEach(async () => {
      const start = node("start", "event-trigger", { event: "Checkout Started" });
      await shop.publish(chain(start, wait(4, "hours"), email("remind", "{{ contact.email }}")));
    });

    test("is closed by an order that is only authorised, under another address", async () => {
      await checkout({ email: "bo@example.com" });
      await changeOrder({ status: "authorized" }, "orders/create");
      expect(await reminded()).toEqual([]);
    });

    test("follows a corrected address, and a box that was unticked again subscribes nobody", async () => {
      await checkout({ email: "bo@exampel.com" });
      await checkout({ email: "bo@example.com", buyer_accepts_marketing: true });
      await checkout({ email: "bo@example.com", buyer_accepts_marketing: false });
      expect(await reminded()).toEqual(["bo@example.com"]);
      const subscribed = (await rows(`email, "emailConsent"`, "contacts")).filter(
        (row) => row.emailConsent === "subscribed",
      );
      expect(subscribed).toMatchObject([{ email: "ada@example.com" }]);
    });

    test("gives a local phone number the country of its address", async () => {
      await checkout({ email: "bo@example.com", phone: "55 1234 5678", billing_address: { country_code: "MX" } });
      expect(await rows("phone", "contacts")).toContainEqual({ phone: "+525512345678" });
    });
  });
});
