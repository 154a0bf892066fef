import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { chain, email, HOUR, node, onPurchase, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { connectStore } from "../../support/store-sender";
import { createTenant } from "../../support/tenant";
import { START_TIME } from "../../support/test-app";

const SEED = Number(process.env.SNAPSHOT_SEED ?? 1);
const CASES = Number(process.env.SNAPSHOT_CASES ?? 25);

const server = sharedApp();
let shop, woo, shopify;
let lastId = 0;
beforeAll(async () => {
  shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), wait(1, "days"), email("thanks")));
  await shop.publish(
    chain(node("start", "event-trigger", { event: "Checkout Started" }), wait(1, "days"), email("left")),
  );
  [woo, shopify] = [await connectStore(server, shop, "woocommerce"), await connectStore(server, shop, "shopify")];
});

const timeOf = (step) => new Date(START_TIME.getTime() - HOUR + step * 1_000).toISOString();
const addressOf = (id, number) => `buyer-${number}@${id}.example.com`;

/** Any of the snapshots, any number of times, in any order. The last is among them, as a reading would bring it. */
const deliveries = fc.record({
  picks: fc.array(fc.nat(99), { maxLength: 10 }),
  placeOfLast: fc.nat(99),
  drains: fc.array(fc.boolean(), { minLength: 12, maxLength: 12 }),
});

function shuffled(snapshots, { picks, placeOfLast }) {
  const some = picks.map((pick) => snapshots[pick % snapshots.length]);
  return some.toSpliced(placeOfLast % (some.length + 1), 0, snapshots.at(-1));
}

/** All that a marketer or a customer could notice, with the ids that tell the two tellings apart taken out. */
async function stateOf(id) {
  await server.drain(shop.id);
  const [state] = await query(
    server.databaseUrl,
    `WITH theirs AS (SELECT * FROM contacts WHERE email LIKE '%@${id}.example.com') SELECT
      (SELECT json_agg(json_build_array(c.email, total, refunded, cancelled, details - 'number',
          (SELECT json_agg(json_build_array(sku, quantity) ORDER BY position) FROM order_lines WHERE "orderId" = o.id)))
        FROM orders o JOIN theirs c ON c.id = o."contactId") AS orders,
      (SELECT json_agg(json_build_array(c.email, trigger #>> '{event,name}', trigger #> '{order,status}',
          coalesce(trigger #> '{order,total}', trigger #> '{event,properties,total}')) ORDER BY trigger #>> '{event,name}')
        FROM runs r JOIN theirs c ON c.id = r."contactId" WHERE status = 'waiting') AS waiting,
      (SELECT json_agg(email ORDER BY email) FROM theirs WHERE "emailConsent" = 'subscribed') AS subscribed`,
  );
  return JSON.parse(JSON.stringify(state).replaceAll(`@${id}.`, "@"));
}

async function expectSameEnd(store, tell, mix) {
  const [inOrder, anyOrder] = [++lastId, ++lastId];
  for (const [topic, body] of tell(inOrder).flat()) await store.deliver(topic, body);
  const streams = tell(anyOrder).filter((snapshots) => snapshots.length > 0);
  const mixed = streams.flatMap((snapshots) => shuffled(snapshots, mix));
  for (const [index, [topic, body]] of (mix.placeOfLast % 2 ? mixed.toReversed() : mixed).entries()) {
    expect((await store.deliver(topic, body)).outcome).not.toBe("unreadable");
    if (mix.drains[index % 12]) await server.drain(shop.id);
  }
  const expected = await stateOf(inOrder);
  expect(await stateOf(anyOrder)).toEqual(expected);
  return expected;
}

const BEFORE_PLACING = ["add", "readdress", "fail", "lapse"];
const AFTER_PLACING = ["add", "readdress", "pay", "ship", "cancel", "reinstate", "refund", "unrefund"];

function wooLife(id, before, after) {
  let order = { status: "pending", quantity: 1, buyer: 0, refunds: [], paidAt: null };
  const steps = ["start", ...before, ...(after.length > 0 ? ["place", ...after] : [])];
  return steps.map((step, index) => {
    const { quantity, buyer, refunds, paidAt } = order;
    const standing = paidAt ? "processing" : "on-hold";
    order = {
      ...order,
      ...{
        add: { quantity: quantity + 1 },
        readdress: { buyer: (buyer + 1) % 2 },
        fail: { status: "failed" },
        lapse: { status: "cancelled" },
        place: { status: "on-hold", method: "bacs" },
        pay: { status: "processing", paidAt: paidAt ?? timeOf(index) },
        ship: paidAt && { status: "shipped" },
        cancel: { status: "cancelled" },
        reinstate: { status: standing },
        refund: paidAt && { refunds: [{ id: index, total: "-5.00" }, ...refunds].slice(-2) },
        unrefund: { refunds: refunds.slice(1) },
      }[step],
    };
    const body = {
      ...{
        id,
        order_key: `key-${id}`,
        created_via: "checkout",
        currency: "GBP",
        payment_method: order.method ?? "card",
      },
      ...{ status: order.status, total: String(10 * order.quantity), refunds: order.refunds },
      ...{ date_created_gmt: timeOf(0), date_modified_gmt: timeOf(index), date_paid_gmt: order.paidAt },
      billing: { email: addressOf(id, order.buyer) },
      line_items: [{ product_id: 3, sku: "TEA", name: "Tea", price: 10, quantity: order.quantity }],
    };
    return ["order.updated", body];
  });
}

test("a WooCommerce order ends the same, however its snapshots arrive", { timeout: 300_000 }, async () => {
  const steps = (kinds, maxLength) => fc.array(fc.constantFrom(...kinds), { maxLength });
  const ends = [];
  await fc.assert(
    fc.asyncProperty(
      steps(BEFORE_PLACING, 3),
      steps([...AFTER_PLACING, "pay"], 7),
      deliveries,
      async (before, after, mix) => {
        ends.push(await expectSameEnd(woo, (id) => [wooLife(id, before, after)], mix));
      },
    ),
    { seed: SEED, numRuns: CASES, endOnFailure: true },
  );
  expect(ends.filter(({ orders }) => orders).length).toBeGreaterThan(CASES / 5);
  expect(ends.filter(({ waiting }) => waiting).length).toBeGreaterThan(CASES / 5);
});

function shopifyLife(id, edits, ending) {
  const basket = ({ buyer, quantity, isTicked }, step) => ({
    ...{
      email: addressOf(id, buyer),
      buyer_accepts_marketing: isTicked,
      currency: "GBP",
      total_price: String(10 * quantity),
    },
    ...{ created_at: timeOf(step), updated_at: timeOf(step), line_items: [{ sku: "TEA", price: "10.00", quantity }] },
  });
  const checkouts = edits.map((edit, step) => ["checkouts/update", { ...basket(edit, step), token: `token-${id}` }]);
  const order = ending && { ...basket(ending, edits.length), id: 1_000 + id, checkout_token: `token-${id}` };
  return [checkouts, order ? [["orders/create", { ...order, financial_status: ending.status }]] : []];
}

test("a Shopify checkout ends the same, however its snapshots and its order arrive", { timeout: 300_000 }, async () => {
  const fields = { buyer: fc.nat(2), quantity: fc.integer({ min: 1, max: 3 }), isTicked: fc.boolean() };
  const ending = fc.option(fc.record({ ...fields, status: fc.constantFrom("paid", "authorized") }), { freq: 2 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.record(fields), { minLength: 1, maxLength: 5 }),
      ending,
      deliveries,
      async (edits, end, mix) => {
        const { waiting, subscribed } = await expectSameEnd(shopify, (id) => shopifyLife(id, edits, end), mix);
        const { buyer, quantity, isTicked } = end ?? edits.at(-1);
        const who = `buyer-${buyer}@example.com`;
        expect(subscribed).toEqual(isTicked ? [who] : null);
        const started = end ? "Order Completed" : "Checkout Started";
        expect(waiting).toEqual(
          end?.status === "authorized" ? null : [[who, started, end ? "paid" : null, 10 * quantity]],
        );
      },
    ),
    { seed: SEED, numRuns: CASES, endOnFailure: true },
  );
});
