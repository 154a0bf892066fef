import { describe, expect, test } from "vitest";
import { wooCommerceApi } from "@/server/commerce/stores/woocommerce/woocommerce-api";
import { chain, DAY, email, onPurchase } from "../../support/flows";
import { recordingServer } from "../../support/recording-server";
import { sharedApp } from "../../support/shared-app";
import { connectStore } from "../../support/store-sender";
import { BEANIE, gmt, RED_HOODIE, wooLine, wooOrder, wooProduct } from "../../support/woocommerce-records";
import { WOO_KEY } from "../../support/woocommerce-stand-in";
import { wooCommerceTenant } from "../../support/woocommerce-tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
const tenant = wooCommerceTenant(server);
const yesterday = () => new Date(server.clock.now().getTime() - DAY);
const pastOrders = (count) => Array.from({ length: count }, (_, index) => wooOrder(index + 1, yesterday()));
const refusalOf = async (woo, more?) => JSON.stringify((await tenant.ask(woo, more)).body);
const catalogue = () => tenant.rows(`sku, name, categories, "parentSku", price::int, "inStock", removed`, "products");

describe("connecting", () => {
  test.each([
    ["over plain HTTP", {}],
    ["over HTTPS", { isTls: true }],
    ["behind a host that drops the Authorization header", { isTls: true, dropsAuthorization: true }],
    ["in a folder, with plain permalinks", { folder: "/shop", hasPermalinks: false }],
  ])("a shop %s is read, and gets its webhooks", async (_name, settings) => {
    const woo = await tenant.standIn({ ...settings, orders: pastOrders(1) });
    const store = await tenant.connect(woo, { address: ` ${woo.url}/wp-admin/admin.php?page=wc-settings ` });
    expect(store).toMatchObject({ name: "Hats & more", link: { address: woo.url } });
    expect([await tenant.orders(), woo.webhooks.length]).toMatchObject([[{ id: "1" }], 10]);
    expect(woo.requests.some(({ query }) => query.consumer_secret)).toBe(woo.dropsAuthorization);
    await tenant.shop.post(`/stores/${store.id}/disconnect`);
    expect(woo.webhooks).toEqual([]);
  });

  test("a wrong key or address is refused with its cause, and nothing is kept", async () => {
    const woo = await tenant.standIn();
    const moved = await recordingServer(({ url }) => ({ status: 301, headers: { location: `${woo.url}${url}` } }));
    const blog = await recordingServer(() => ({ body: "<h1>Hello</h1>" }));
    const firewall = await recordingServer(() => ({ status: 403, body: "Denied" }));
    expect(await refusalOf(woo, { credentials: { ...WOO_KEY, consumerKey: "ck_other" } })).toContain("refused the key");
    expect(await refusalOf(woo, { credentials: { ...WOO_KEY, consumerSecret: "cs_other" } })).toContain(
      "consumer secret",
    );
    expect(await refusalOf(woo, { address: moved.url })).toContain(`redirects to ${woo.url}. If`);
    expect(await refusalOf(woo, { address: blog.url })).toContain("No WooCommerce API answered");
    expect(await refusalOf(woo, { address: firewall.url })).toContain("firewall");
    expect(await refusalOf(woo, { address: `${woo.url}/product/beanie` })).toContain("That is a page of the shop");
    expect(await refusalOf(woo, { address: "my shop" })).toContain("home page");
    expect(await tenant.rows("id", "store_links")).toEqual([]);
  });

  test("the approval page is asked for a key that can write, and hands back the token", () => {
    const links = { token: "t", callbackUrl: "https://m.example/a?b=1", returnUrl: "https://m.example/c" };
    const url = new URL(wooCommerceApi.approval.url("https://shop.example/en", links));
    expect([url.pathname, Object.fromEntries(url.searchParams)]).toMatchObject([
      "/en/wc-auth/v1/authorize",
      { scope: "read_write", user_id: "t", callback_url: links.callbackUrl, return_url: links.returnUrl },
    ]);
    const posted = {
      key_id: 1,
      user_id: "t",
      consumer_key: WOO_KEY.consumerKey,
      consumer_secret: WOO_KEY.consumerSecret,
    };
    expect(wooCommerceApi.approval.read(posted)).toEqual({ token: "t", credentials: WOO_KEY });
  });

  test("a key that can only read is told of, and still brings orders", async () => {
    const woo = await tenant.standIn({ isReadOnly: true });
    const { health } = await tenant.connect(woo);
    expect([health.status, health.advice.join()]).toEqual(["attention", expect.stringContaining("can only read")]);
    woo.save("orders", wooOrder(1, server.clock.now()));
    await tenant.nextReading();
    expect([await tenant.orders(), woo.webhooks]).toMatchObject([[{ id: "1" }], []]);
  });

  test("webhooks that were made by hand are taken over, not doubled", async () => {
    const { id } = await connectStore(server, tenant.shop, "woocommerce");
    const { webhookUrl } = await tenant.shop.get(`/stores/${id}`);
    const mine = {
      id: 1,
      name: "Mine",
      topic: "order.updated",
      status: "active",
      secret: "old",
      delivery_url: webhookUrl,
    };
    const other = { ...mine, id: 2, status: "disabled", delivery_url: "https://other.example" };
    const woo = await tenant.standIn({ webhooks: [{ ...mine }, { ...other }] });
    await tenant.connect(woo, { id });
    await woo.tellOrder(wooOrder(1, server.clock.now()));
    expect([await tenant.orders(), woo.webhooks.length, woo.webhooks[1]]).toMatchObject([[{ id: "1" }], 11, other]);
  });
});

describe("reading", () => {
  test.each([false, true])("history comes in whole and starts no flow (an older shop: %s)", async (isOld) => {
    await tenant.shop.publish(chain(onPurchase(), email("thanks")));
    const billing = { email: "friend@example.com", phone: "020 7946 0000" };
    const woo = await tenant.standIn({
      isOld,
      orders: [
        ...pastOrders(2),
        wooOrder(3, yesterday(), { status: "trash" }),
        wooOrder(4, yesterday(), { total: "much" }),
      ],
      customers: [{ id: 7, email: "acct@example.com", billing, date_created_gmt: gmt(yesterday()) }],
    });
    woo.refund(2, 18, [wooLine(BEANIE, 1)]);
    await tenant.connect(woo);
    expect(await tenant.orders()).toMatchObject([{ id: "1" }, { refunded: 1800 }, { cancelled: true }]);
    expect(await tenant.rows("key, lines", "refunds")).toContainEqual({
      key: "up-to-18",
      lines: [expect.objectContaining({ sku: "beanie" })],
    });
    expect(await catalogue()).toMatchObject([
      { sku: "beanie", categories: ["Hats & caps", "Accessories", "Clothing"] },
      { sku: "hoodie" },
      { sku: "hoodie-red", name: "Hoodie – Red", parentSku: "hoodie", price: 4200 },
      { sku: "shirt" },
    ]);
    expect((await tenant.rows("email, phone", "contacts"))[0]).toEqual({ email: "acct@example.com", phone: null });
    expect(await tenant.shop.total("/runs")).toBe(0);
  });

  test("a missed change to an old customer is filled in within a day", async () => {
    const customer = (id) => ({ id, email: `c${id}@example.com`, date_created_gmt: gmt(yesterday()) });
    const woo = await tenant.standIn({ customers: Array.from({ length: 150 }, (_, index) => customer(index + 1)) });
    await tenant.connect(woo);
    woo.save("customers", { id: 1, first_name: "Ada" });
    server.clock.advance(DAY);
    await tenant.nextReading();
    expect(await tenant.rows(`email, "firstName"`, "contacts")).toContainEqual({
      email: "c1@example.com",
      firstName: "Ada",
    });
  });

  test("products have their pictures, and a variation without one has its parent's", async () => {
    const woo = await tenant.standIn();
    woo.save("products", { id: RED_HOODIE.parent_id, images: [{ src: "https://shop.example/hoodie.jpg" }] });
    await tenant.connect(woo);
    const pictures = (await tenant.rows(`sku, "imageUrl"`, "catalogue")).map(({ imageUrl }) => imageUrl);
    expect(pictures).toEqual([null, "https://shop.example/hoodie.jpg", "https://shop.example/hoodie.jpg", null]);
  });

  test("no order is skipped when earlier ones go while the pages are read", async () => {
    const woo = await tenant.standIn({ orders: pastOrders(230) });
    woo.intercept = (path, { offset }) => {
      if (path === "orders" && offset > 0) woo.orders = woo.orders.filter(({ id }) => id > (offset > 150 ? 150 : 30));
    };
    await tenant.connect(woo);
    expect(await tenant.orders()).toHaveLength(230);
  });

  test("a weak host gets smaller pages, and a rate limit is waited out", async () => {
    const woo = await tenant.standIn({ orders: pastOrders(30) });
    const asked = [];
    woo.intercept = (path, { per_page: size }) => {
      if (path !== "orders" || size === "1") return;
      if (asked.push(server.clock.now().getTime()) === 1) return { status: 429, headers: { "retry-after": "90" } };
      if (size > 25) return { status: 500 };
    };
    await tenant.connect(woo);
    await tenant.nextReading();
    expect(await tenant.orders()).toHaveLength(30);
    expect(asked[1] - asked[0]).toBeGreaterThanOrEqual(90_000);
  });

  test("after a wrong secret, the disabled webhook is mended and its orders are filled in", async () => {
    await tenant.shop.publish(chain(onPurchase(), email("thanks")));
    const woo = await tenant.standIn();
    const { id } = await tenant.connect(woo);
    const webhook = woo.webhooks.find(({ topic }) => topic === "order.updated");
    webhook.secret = "changed in WordPress";
    for (let order = 1; order <= 8; order++) await woo.tellOrder(wooOrder(order, server.clock.now()));
    expect(webhook.status).toBe("disabled");
    expect((await tenant.shop.get(`/stores/${id}`)).health.status).not.toBe("healthy");
    await tenant.nextReading();
    await woo.tellOrder(wooOrder(9, server.clock.now()));
    await tenant.pass();
    expect([webhook.status, await tenant.shop.subjects()]).toEqual(["active", Array(9).fill("thanks")]);
  });

  test("the catalogue follows webhooks and what they missed, and never a discounted line", async () => {
    const woo = await tenant.standIn();
    await tenant.connect(woo);
    await woo.tellOrder(wooOrder(1, server.clock.now(), { line_items: [wooLine(BEANIE, 1, { price: 9 })] }));
    await woo.deliver("product.updated", woo.save("products", { id: RED_HOODIE.id, stock_status: "outofstock" }));
    expect(await catalogue()).toMatchObject([
      { price: 1800 },
      { inStock: false },
      { inStock: false },
      { removed: false },
    ]);
    woo.save("products", { id: 13, status: "trash" });
    woo.save("products", wooProduct(15, "Tie", 3));
    await woo.deliver("product.deleted", { id: BEANIE.id });
    woo.products = woo.products.filter(({ id }) => id !== BEANIE.id);
    await tenant.nextReading();
    expect((await catalogue()).filter(({ removed }) => !removed).map(({ sku }) => sku)).toEqual([
      "hoodie",
      "hoodie-red",
      "tie",
    ]);
  });
});

test("a coupon's codes are made for one use each, and expire at the time that was set", async () => {
  const woo = await tenant.standIn();
  const { id: storeId } = await tenant.connect(woo);
  const endsAt = new Date(server.clock.now().getTime() + 30 * DAY);
  const offer = { kind: "percent", value: 15, minimum: 20, endsAt: endsAt.toISOString() };
  await tenant.shop.post("/coupons", { key: "welcome", storeId, offer });
  await tenant.shop.publish(chain(onPurchase(), email("code", "{{ coupons.welcome }}")));
  await woo.tellOrder(wooOrder(1, server.clock.now()));
  await tenant.pass();
  const [code] = await tenant.shop.subjects();
  expect(woo.coupons.find((coupon) => coupon.code === code.toLowerCase())).toMatchObject({
    ...{ discount_type: "percent", amount: "15", minimum_amount: "20" },
    ...{ usage_limit: 1, date_expires_gmt: gmt(endsAt) },
  });
});
