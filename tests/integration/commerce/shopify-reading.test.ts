import { describe, expect, test } from "vitest";
import { shopify } from "@/server/commerce/stores/shopify/shopify";
import { HOUR } from "../../support/flows";
import { hoursAgo, shopifyClient } from "../../support/shopify/client";
import { largeShop } from "../../support/shopify/large-shop";
import { MUG, orderWebhook, TEA } from "../../support/shopify/orders";
import { START_TIME } from "../../support/test-app";

const LONG_AGO = new Date("2020-01-01");
const at = hoursAgo(5);
const count = (length, make = (id) => id) => Array.from({ length }, (_, index) => make(index + 1));
const idsOf = (orders) => orders.map(({ id }) => Number(id));
const large = (orders) => largeShop({ products: 40, customers: 40, orders }, START_TIME);
const oneTea = [{ line: 0, quantity: 1 }];

describe("an order is the same from a webhook, a page and an export", () => {
  const quantities = (...all) => all.map((quantity) => ({ quantity }));
  test.each([
    ["plain", { codes: ["HELLO"], source: "pos" }, { total: 28, discountCodes: ["HELLO"], source: "pos" }],
    ["authorised", { status: "authorized" }, { stages: { placed: at, paid: undefined } }],
    [
      "refunded in part",
      { status: "partially_refunded", refunds: [{ id: 5, amount: 10, lines: oneTea }] },
      { total: 28, products: quantities(2, 1), refunds: [{ key: "5", amount: 10, lines: [{ sku: "TEA-1" }] }] },
    ],
    [
      "refunded in the buyer's currency, and still pending",
      { paidIn: { currency: "JPY", rate: 190 }, refunds: [{ id: 5, amount: 7, status: "pending" }] },
      { paid: { total: 5320, currency: "JPY" }, refunds: [{ amount: 7, paid: { amount: 1330, currency: "JPY" } }] },
    ],
    [
      "edited before it was paid",
      { status: "pending", refunds: [{ id: 5, lines: [{ line: 1, quantity: 1 }] }] },
      { total: 20, products: quantities(2), refunds: [] },
    ],
    [
      "edited, with the money still owed to the buyer",
      { outstanding: -10, refunds: [{ id: 5, amount: 10, status: "failure", lines: oneTea }] },
      { total: 28, products: quantities(1, 1), refunds: [] },
    ],
    [
      "cancelled unpaid",
      { status: "voided", refunds: [{ id: 5, lines: [...oneTea, ...oneTea, { line: 1, quantity: 1 }] }] },
      { total: 28, products: quantities(2, 1), stages: { cancelled: null }, isCancelledForGood: true },
    ],
    ["brought in as refunded", { status: "refunded" }, { total: 28, refunds: [{ key: "whole", amount: null }] }],
    [
      "delivered in part",
      { parcels: ["delivered", "in_transit"].map((shipment) => ({ at, shipment })) },
      { stages: { fulfilled: at, delivered: undefined } },
    ],
    ["delivered", { parcels: [{ at, shipment: "delivered" }, { at }] }, { stages: { fulfilled: at, delivered: at } }],
    ["of 600 lines", { lines: count(600, (n) => ({ ...TEA, variantId: n })) }, { total: 12_000 }],
  ])("%s", async (_name, more, expected) => {
    const order = { id: 1, at, lines: [TEA, MUG], ...more };
    const { readAll } = await shopifyClient({ orders: [order] });
    const delivery = { topic: "orders/updated", body: orderWebhook(order), headers: new Headers(), settings: {} };
    const { orders } = await shopify.read(delivery);
    expect(orders).toMatchObject([expected]);
    expect((await readAll("orders", LONG_AGO)).orders).toEqual(orders);
    expect((await readAll("orders")).orders).toEqual(orders);
  });
});

describe("an export", () => {
  test("gives each order once with all its lines, though every page is asked for twice", async () => {
    const shop = large(1_600);
    const { readAll } = await shopifyClient(shop);
    let pages = 0;
    const { orders } = await readAll("orders", null, (page) => {
      expect(page.orders?.length ?? 0).toBeLessThanOrEqual(500);
      expect(JSON.stringify(page.cursor)).not.toContain("signature");
      return pages++ % 2 ? undefined : "again";
    });
    expect(idsOf(orders)).toEqual(count(1_600));
    expect(orders.map(({ products }) => products.map(({ name }) => name))).toEqual(
      count(1_600, (id) => shop.orders.byId(id).lines.map(({ title }) => title)),
    );
  });

  test("of many refunds gets through a small allowance", async () => {
    const orders = count(60, (id) => ({ id, at, refunds: [{ id, amount: 10, lines: oneTea }] }));
    const { store, readAll } = await shopifyClient({ orders, bucket: 100, restoreRate: 5 });
    expect((await readAll("orders")).orders.map(({ refunds }) => Number(refunds[0].key))).toEqual(count(60));
    expect(store.requests.some(({ error }) => error === "THROTTLED")).toBe(true);
  });

  test("that expires halfway is made again, with none of the old one's parts", async () => {
    const variants = count(2, (id) => ({ id, title: `Size ${id}`, price: 1 }));
    const { store, clock, readAll } = await shopifyClient({ products: [{ id: 1, title: "Mug", at, variants }] });
    const { products } = await readAll("products", null, ({ cursor }) => {
      if (cursor?.stage !== "records" || variants.length === 1) return;
      variants.pop();
      clock.advance(8 * 24 * HOUR);
    });
    expect([store.exports.length, products[0].variantIds]).toEqual([2, ["1"]]);
  });

  test.each([
    [{ failingExports: 1 }, 2],
    [{ failingExports: 9 }, 3],
    [{ withheld: ["billingAddress"] }, 3],
  ])("with %j is tried %i times, and the orders come all the same", async (given, tries) => {
    const { store, readAll } = await shopifyClient({ ...large(120), ...given });
    expect(idsOf((await readAll("orders")).orders)).toEqual(count(120));
    expect(store.exports).toHaveLength(tries);
  });

  test("names a record that cannot be read, skips a test order, and may be empty", async () => {
    const { readAll } = await shopifyClient({
      orders: [
        { id: 1, at: null },
        { id: 2, at, test: true },
        { id: 3, at },
      ],
    });
    expect(await readAll("orders")).toMatchObject({
      orders: [{ id: "3" }],
      unreadable: ["Order 1 could not be read: createdAt is missing or wrong."],
    });
    expect((await readAll("customers")).customers).toEqual([]);
  });
});

describe("changes", () => {
  test("come within the allowance, in pages small enough, and one made meanwhile is not missed", async () => {
    const orders = count(250, (id) => ({ id, at: hoursAgo(id > 240 ? 50 : 5) }));
    const { store, readAll } = await shopifyClient({ orders, maxCost: 300, bucket: 400 });
    const read = await readAll("orders", new Date(hoursAgo(6)), (page) => {
      if (page.orders) orders[0].updatedAt = hoursAgo(1);
    });
    expect(idsOf(read.orders)).toEqual([...count(240), 1]);
    expect(store.requests.map(({ error }) => error)).toEqual(
      expect.arrayContaining(["MAX_COST_EXCEEDED", "THROTTLED"]),
    );
  });

  test("give a product with all its variants and collections, as an export does", async () => {
    const variants = count(300, (id) => ({ id, title: `Size ${id}`, price: id, stock: id % 2 }));
    variants[1].image = "https://cdn.example.com/two.jpg";
    const collections = count(30, (n) => `Shelf ${n}`);
    const { readAll } = await shopifyClient({
      products: [{ id: 1, title: "Mug", type: "Mugs", at, collections, variants }],
    });
    for (const since of [LONG_AGO, null]) {
      const { products } = await readAll("products", since);
      expect(products).toHaveLength(301);
      expect(products[0]).toMatchObject({ kind: "parent", price: 1, stock: 150, inStock: true });
      expect(products[0].categories.toSorted()).toEqual(["Mugs", ...collections].toSorted());
      expect(products.find(({ variantId }) => variantId === "2")).toMatchObject({
        name: "Size 2",
        inStock: false,
        imageUrl: "https://cdn.example.com/two.jpg",
        url: "https://shop.example.com/products/product-1?variant=2",
      });
    }
  });
});
