import { beforeEach, describe, expect, test } from "vitest";
import { chain, DAY, email, HOUR, node, onPurchase, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { BEANIE, gmt, RED_HOODIE, SHIRT, wooLine, wooOrder } from "../../support/woocommerce-records";
import { wooCommerceTenant } from "../../support/woocommerce-tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
const tenant = wooCommerceTenant(server);

let woo;
beforeEach(async () => {
  woo = await tenant.standIn();
  await tenant.connect(woo);
});

const place = (more = {}, id = 1) => woo.tellOrder(wooOrder(id, server.clock.now(), { home: woo.url, ...more }));
const unpaid = (status, more = {}, id = 1) => place({ status, date_paid_gmt: null, ...more }, id);
async function change(more) {
  await tenant.pass();
  await woo.tellOrder({ id: 1, ...more });
}

/** A flow that writes, a day later, to those whose order matches. */
function followUp(name, products) {
  const split = node("split", "product-split", { branches: [{ id: "match", ...products }] });
  const flow = chain(onPurchase(), split, { match: wait(1, "days") });
  return tenant.shop.publish(
    { nodes: [...flow.nodes, email("mail", name)], edges: [...flow.edges, { source: "wait", target: "mail" }] },
    name,
  );
}

describe("orders", () => {
  test("a split matches a category, one above it, and a variation's product", async () => {
    await followUp("accessories", { categories: ["Accessories"] });
    await followUp("hoodie", { skus: ["hoodie"] });
    await followUp("shirts", { categories: ["Shirts"] });
    await place({ line_items: [wooLine(BEANIE), wooLine(RED_HOODIE)] });
    await tenant.pass(DAY);
    expect((await tenant.shop.subjects()).sort()).toEqual(["accessories", "hoodie"]);
  });

  test.each([
    [1, ["beanie", "shirt"]],
    [2, ["shirt"]],
  ])("refunding %i of two beanies, beside a shirt of the same price, leaves %j", async (count, subjects) => {
    await followUp("beanie", { skus: ["beanie"] });
    await followUp("shirt", { skus: ["shirt"] });
    await place({ line_items: [wooLine(BEANIE, 2), wooLine(SHIRT)] });
    for (let done = 0; done < count; done++) await change(woo.refund(1, 18, [wooLine(BEANIE)]));
    await tenant.pass(DAY);
    expect((await tenant.shop.subjects()).sort()).toEqual(subjects);
    expect(await tenant.orders()).toMatchObject([{ refunded: 1800 * count }]);
  });

  test("a refund whose lines cannot be had counts as money, until the next reading has them", async () => {
    await followUp("beanie", { skus: ["beanie"] });
    await place({ line_items: [wooLine(BEANIE), wooLine(SHIRT)] });
    await tenant.pass();
    woo.intercept = () => ({ status: 503 });
    await woo.tellOrder(woo.refund(1, 18, [wooLine(BEANIE)]));
    expect([await tenant.orders(), await tenant.rows("status", "runs")]).toMatchObject([
      [{ refunded: 1800 }],
      [{ status: "waiting" }],
    ]);
    woo.intercept = undefined;
    await tenant.nextReading();
    expect([await tenant.orders(), await tenant.rows("status", "runs")]).toMatchObject([
      [{ refunded: 1800 }],
      [{ status: "exited" }],
    ]);
  });

  test("an order is followed through an edit, shipping, the bin and back, and reading it again adds nothing", async () => {
    await place({ created_via: "pos", coupon_lines: [{ code: "five" }] });
    await change({ total: "36.00", line_items: [wooLine(BEANIE, 2)] });
    await change({ status: "shipped" });
    await tenant.pass();
    await woo.deliver("order.deleted", { id: 1 });
    expect(await tenant.orders()).toMatchObject([{ total: 3600, cancelled: true }]);
    await woo.deliver("order.restored", woo.orders[0]);
    await woo.deliver("product.restored", { code: "woocommerce_rest_product_invalid_id", message: "Invalid ID." });
    expect((await tenant.shop.list(`/stores/${tenant.id}/deliveries`)).at(-1)).toMatchObject({ outcome: "ignored" });
    await change({ status: "delivered" });
    const details = {
      source: "pos",
      discountCodes: [expect.stringMatching(/^five$/i)],
      country: "GB",
      fulfilment: "delivered",
    };
    expect(await tenant.orders()).toMatchObject([{ total: 3600, cancelled: false, details }]);
    const events = await tenant.events();
    const names = ["Updated", "Fulfilled", "Cancelled", "Reinstated", "Delivered"].map((name) => `Order ${name}`);
    expect(events).toEqual(expect.arrayContaining(names));
    await tenant.nextReading();
    expect(await tenant.events()).toEqual(events);
  });

  test("cash on delivery is paid on completion, and a card payment that then fails is cancelled", async () => {
    await unpaid("processing", { payment_method: "cod" });
    expect([await tenant.orders(), await tenant.events()]).toEqual([[], ["Order Placed"]]);
    await change({ status: "completed" });
    await place({}, 2);
    await change({ id: 2, status: "failed" });
    expect(await tenant.orders()).toMatchObject([
      { id: "1", cancelled: false },
      { id: "2", cancelled: true },
    ]);
  });

  test("a local phone number is read by the billing country", async () => {
    await place({ billing: { email: "ana@example.com", phone: "55 1234 5678", country: "MX" } });
    expect(await tenant.rows("phone", "contacts")).toEqual([{ phone: "+525512345678" }]);
  });
});

describe("checkouts", () => {
  beforeEach(async () => {
    const started = node("start", "event-trigger", { event: "Checkout Started" });
    await tenant.shop.publish(
      chain(started, wait(4, "hours"), email("reminder", "{{ event.properties.checkout_url }}")),
    );
  });
  async function reminders() {
    await tenant.pass(5 * HOUR);
    return (await tenant.shop.subjects()).map((link) => decodeURIComponent(link.replace(woo.url, "")));
  }

  test.each([
    ["on-hold", "bacs"],
    ["processing", "cod"],
  ])("a declined card, and then an order that is %s by %s, gets no reminder", async (status, payment_method) => {
    await unpaid("failed");
    await change({ status, payment_method, billing: { email: "other@example.com" } });
    expect([await reminders(), await tenant.rows("status", "runs")]).toEqual([[], [{ status: "exited" }]]);
  });

  test("after WooCommerce cancels a pending order, the link rebuilds its basket", async () => {
    await unpaid("pending", {
      line_items: [wooLine(BEANIE, 2), wooLine(RED_HOODIE)],
      coupon_lines: [{ code: "five" }],
    });
    await change({ status: "cancelled" });
    expect(await reminders()).toEqual(["/?checkout-link=true&products=14:2,27:1&coupon=five"]);
    expect(await tenant.events()).toEqual(["Checkout Started"]);
  });

  test("a variation of any size keeps its size, and an older shop's link has the dearest line", async () => {
    const anySize = wooLine({ ...RED_HOODIE, attributes: [{ name: "Size", option: "Large" }] });
    await unpaid("pending", { line_items: [wooLine(BEANIE), anySize] });
    await unpaid("pending", { line_items: [wooLine(BEANIE), wooLine(SHIRT, 2)], version: "9.8.0" }, 2);
    expect((await reminders()).sort()).toEqual([
      "/?checkout-link=true&products=14:1&add-to-cart=27&quantity=1&attribute_pa_size=large",
      "/checkout/?add-to-cart=13&quantity=2",
    ]);
  });

  test("a draft with an address counts though no webhook tells of it, and one made by staff does not", async () => {
    woo.save("orders", wooOrder(1, server.clock.now(), { status: "checkout-draft", date_paid_gmt: null }));
    await unpaid("pending", { created_via: "admin" }, 2);
    await tenant.nextReading();
    expect(await reminders()).toHaveLength(1);
  });

  test("one that is first seen when it is cancelled dates from when the shopper left it", async () => {
    const leftAt = new Date(server.clock.now().getTime() - 30_000);
    await unpaid("cancelled", { date_created_gmt: gmt(leftAt) });
    expect(await tenant.rows(`"startedAt"`, "checkouts")).toEqual([{ startedAt: leftAt }]);
  });
});
