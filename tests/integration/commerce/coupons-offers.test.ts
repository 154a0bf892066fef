import { describe, expect, onTestFinished, test } from "vitest";
import { noticesOf, offer, settle } from "../../support/coupons";
import { chain, DAY, HOUR, node, SECOND } from "../../support/flows";
import { addMember } from "../../support/members";
import { sharedApp } from "../../support/shared-app";
import { APP, startShopify } from "../../support/shopify/stand-in";
import { query } from "../../support/sql";
import { track } from "../../support/tenant";
import { wooOrder } from "../../support/woocommerce-records";
import { wooCommerceTenant } from "../../support/woocommerce-tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
const tenant = wooCommerceTenant(server);

const TEN_OFF = { kind: "percent", value: 10, minimum: 30, validDays: 14 };
const join = (...people) => tenant.shop.send(...people.map((person) => track(person, "Joined")));
const ask = (more = {}) =>
  tenant.shop.request("POST", "/coupons", {
    key: "spring",
    name: "Spring",
    storeId: tenant.id,
    offer: TEN_OFF,
    ...more,
  });
const answering = (status, headers?) => (path) =>
  path === "coupons/batch" ? { status, headers, json: {} } : undefined;

async function connected() {
  const woo = await tenant.standIn();
  await tenant.connect(woo);
  await tenant.shop.publish(chain(node("start", "event-trigger", { event: "Joined" }), offer()));
  return woo;
}

async function create(more?) {
  const { status, body } = await ask(more);
  expect(status, JSON.stringify(body)).toBe(200);
  return { ...body, state: () => tenant.shop.get(`/coupons/${body.id}`) };
}

test("the store makes codes ahead of need, and an order that uses one is its revenue", async () => {
  const woo = await connected();
  const { state } = await create();
  await settle(server, tenant.shop);
  expect(await state()).toMatchObject({
    status: "ready",
    left: 20,
    terms: "10% off orders of £30.00 or more, for 14 days",
  });

  await join("ada");
  await settle(server, tenant.shop);
  const [code] = await tenant.shop.subjects();
  expect(code).toMatch(/^[2-9B-DF-HJKMNP-TV-XZ]{10}$/);
  const made = woo.coupons.find((one) => one.code === code.toLowerCase());
  expect(made).toMatchObject({ discount_type: "percent", amount: "10", minimum_amount: "30", usage_limit: 1 });
  const days = (Date.parse(`${made.date_expires_gmt}Z`) - server.clock.now()) / DAY;
  expect(days).toSatisfy((value) => value >= 14 && value <= 16);

  await woo.tellOrder(wooOrder(1, server.clock.now(), { coupon_lines: [{ code: made.code }] }));
  await tenant.pass();
  expect(await state()).toMatchObject({ given: 1, redeemed: 1, revenue: [{ currency: "GBP", amount: 18 }] });
});

test("a send that outruns the stock waits for the store, within its rate limit, and troubles nobody", async () => {
  const woo = await connected();
  const { state } = await create();
  await settle(server, tenant.shop);
  woo.intercept = answering(429, { "retry-after": "30" });
  await join(...Array.from({ length: 250 }, (_, index) => `p${index}`));
  await settle(server, tenant.shop);
  expect(await state()).toMatchObject({ status: "ready", given: 20, held: 230 });

  woo.intercept = undefined;
  await settle(server, tenant.shop, 61 * SECOND, 10 * SECOND);
  const sent = new Set((await tenant.shop.subjects()).map((code) => code.toLowerCase()));
  expect(woo.coupons.filter(({ code }) => sent.has(code))).toHaveLength(250);
  expect((await state()).left).toBeGreaterThanOrEqual(250);
  expect(await noticesOf(server, tenant.shop)).toEqual([]);
});

test("managers hear of mail that a busy store has kept waiting", async () => {
  const woo = await connected();
  woo.intercept = answering(429, { "retry-after": "30" });
  await create();
  await join("ada");
  await settle(server, tenant.shop, 61 * SECOND);
  expect(await noticesOf(server, tenant.shop)).toEqual(["Messages are held for want of a code from “Spring”"]);
});

test("Shopify gets one discount for all of a day's codes", async () => {
  const store = await startShopify(() => server.clock.now());
  onTestFinished(store.close);
  const { id } = await tenant.shop.post("/stores/connect", { type: "shopify", address: store.url, credentials: APP });
  await tenant.shop.publish(chain(node("start", "event-trigger", { event: "Joined" }), offer()));
  await create({ storeId: id });
  await join(...Array.from({ length: 30 }, (_, index) => `p${index}`));
  await settle(server, tenant.shop, 30 * SECOND, 30 * SECOND);
  const sent = await tenant.shop.subjects();
  expect(new Set(sent).size).toBe(30);
  expect(store.discounts).toMatchObject([{ usageLimit: 1, codes: expect.arrayContaining(sent) }]);
});

test("stock is renewed before it is too old to give, goes quiet when unused, and starts again on demand", async () => {
  const woo = await connected();
  const { state } = await create();
  for (let step = 0; step < 4; step++) {
    await settle(server, tenant.shop, 12 * HOUR);
    expect((await state()).left).toBeGreaterThanOrEqual(20);
  }
  await settle(server, tenant.shop, 7 * DAY);
  const made = woo.coupons.length;
  await settle(server, tenant.shop, 3 * DAY);
  expect([woo.coupons.length, (await state()).left]).toEqual([made, 0]);
  const chores = `SELECT FROM chores WHERE name = 'make-coupon-codes' AND "tenantId" = $1`;
  expect(await query(server.databaseUrl, chores, [tenant.shop.id])).toEqual([]);

  await join("ada");
  await settle(server, tenant.shop);
  const [code] = await tenant.shop.subjects();
  expect(woo.coupons.slice(made).map((one) => one.code)).toContain(code.toLowerCase());
});

test("a store that fails is told of, holds mail, and is tried again", async () => {
  const woo = await connected();
  woo.intercept = answering(503);
  const { state } = await create();
  await settle(server, tenant.shop);
  expect(await noticesOf(server, tenant.shop)).toEqual([]);
  await settle(server, tenant.shop, 61 * SECOND);
  await join("ada");
  await settle(server, tenant.shop);
  expect(await state()).toMatchObject({ status: "store_problem", held: 1 });
  expect(await noticesOf(server, tenant.shop)).toEqual([
    "The store made no codes for “Spring”",
    "Messages are held for want of a code from “Spring”",
  ]);

  woo.intercept = undefined;
  await settle(server, tenant.shop, 61 * SECOND);
  expect(await state()).toMatchObject({ status: "ready", problem: null, held: 0, given: 1 });
});

test("an offer that has ended holds its mail, until another takes its key", async () => {
  await connected();
  const endsAt = new Date(+server.clock.now() + HOUR).toISOString();
  const { id, state } = await create({ offer: { kind: "free-shipping", endsAt } });
  await settle(server, tenant.shop, HOUR);
  await join("ada");
  await settle(server, tenant.shop);
  expect(await state()).toMatchObject({ status: "ended", left: 0, held: 1 });

  expect((await tenant.shop.request("DELETE", `/coupons/${id}`)).status).toBe(200);
  const next = await create({ offer: { kind: "amount", value: 5 } });
  await settle(server, tenant.shop);
  expect(await next.state()).toMatchObject({ terms: "£5.00 off", held: 0, given: 1 });
});

test("an offer needs a store's API and a future end, and never changes", async () => {
  await connected();
  const byHand = await tenant.shop.post("/connections", {
    type: "woocommerce",
    name: "Shop",
    secret: "secret-for-tests",
  });
  expect((await ask({ storeId: byHand.id })).body.message).toContain("not connected by its API");
  expect((await ask({ offer: { kind: "free-shipping", endsAt: "2020-01-01T00:00:00Z" } })).status).toBe(400);
  await create();
  expect((await ask({ offer: { kind: "percent", value: 90 } })).status).toBe(409);
  expect((await tenant.shop.request("POST", "/coupons", { key: "spring", codes: ["A"] })).status).toBe(409);
});

describe("where approval is required", () => {
  async function submitted() {
    const woo = await connected();
    await query(server.databaseUrl, `UPDATE tenants SET "requireApproval" = true WHERE id = $1`, [tenant.shop.id]);
    const marketer = await addMember(server, tenant.shop.id, "marketer");
    const manager = await addMember(server, tenant.shop.id, "manager");
    const input = { key: "spring", name: "Spring", storeId: tenant.id, offer: TEN_OFF };
    const { id, approvalId } = (await marketer.call("mutation", "coupons.save", input)).data;
    await join("ada");
    await settle(server, tenant.shop, HOUR);
    const decide = (member, approved) => member.call("mutation", "approvals.decide", { id: approvalId, approved });
    return { woo, marketer, manager, id, approvalId, decide, state: () => tenant.shop.get(`/coupons/${id}`) };
  }
  const inboxOf = async (member) => (await member.call("query", "inbox.list")).data.tenants[0];

  test("no code is made or sent until a manager approves the offer", async () => {
    const { woo, marketer, manager, id, approvalId, decide, state } = await submitted();
    expect([woo.coupons, await state()]).toMatchObject([[], { status: "in_review", held: 1 }]);
    expect((await inboxOf(manager)).requests).toMatchObject([{ id: approvalId, kind: "coupon", title: "Spring" }]);
    expect(await tenant.shop.get(`/approvals/${approvalId}`)).toMatchObject({
      details: "10% off orders of £30.00 or more, for 14 days",
      coupon: { id, key: "spring", storeName: "Hats & more" },
    });
    expect((await tenant.shop.get(`/approvals/${approvalId}/thread`)).entries).toMatchObject([{ kind: "submitted" }]);
    expect(await tenant.shop.get(`/approvals/${approvalId}/changes`)).toMatchObject({ emails: [], proposal: null });
    expect((await decide(marketer, true)).status).toBe(403);

    await decide(manager, true);
    await settle(server, tenant.shop);
    expect(await state()).toMatchObject({ status: "ready", held: 0, given: 1 });
    expect((await tenant.shop.post("/coupons", { key: "pool", codes: ["A"] })).approvalId).toBeUndefined();
  });

  test("one that is sent back makes none, and leaves its author's inbox when it is deleted", async () => {
    const { woo, marketer, manager, id, decide, state } = await submitted();
    await decide(manager, false);
    await settle(server, tenant.shop, HOUR);
    expect([woo.coupons, await state()]).toMatchObject([[], { status: "rejected", held: 1 }]);
    expect((await inboxOf(marketer)).sentBack).toHaveLength(1);
    await marketer.call("mutation", "coupons.delete", { id });
    expect((await inboxOf(marketer)).sentBack).toEqual([]);
  });

  test("one that is deleted can no longer be approved", async () => {
    const { marketer, manager, id, decide } = await submitted();
    await marketer.call("mutation", "coupons.delete", { id });
    expect((await decide(manager, true)).error.message).toBe("This request has expired.");
  });
});
