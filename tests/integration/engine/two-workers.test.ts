import fc from "fast-check";
import { expect, test } from "vitest";
import { IDENTITY_LOCK } from "@/server/audience/contacts/identity";
import { processEvents } from "@/server/engine/2-process-events";
import { advanceRuns } from "@/server/engine/4-advance-runs";
import { claimEvents } from "@/server/engine/events/claim-events";
import { lock, lockNames } from "@/server/platform/db/locks";
import { chain, email, node, onPurchase, SECOND, wait } from "../../support/flows";
import { openTransaction } from "../../support/open-transaction";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const sql = (text, ...values) => query(server.databaseUrl, text, values);

/** Makes every worker take it that another is at work in the tenant. */
const share = (shop) => openTransaction(server, shop.id, (scope) => lock(scope, IDENTITY_LOCK, "shared"));

test("a second worker takes other people's events, and leaves those of anyone whom the first has, by any name", async () => {
  const shop = await createTenant(server);
  await shop.send({ ...purchase("ann", { order_id: "1" }), anonymousId: "phone" });
  await server.drain(shop.id);
  const named = (event, identity, properties = {}) => ({ type: "track", event, properties, ...identity });
  await shop.send(
    named("First", { userId: "ann" }),
    named("By device", { anonymousId: "phone" }),
    named("By address", { anonymousId: "laptop", context: { traits: { email: "ann@example.com" } } }),
    named("By a device that the last one gave her", { anonymousId: "laptop" }),
    named("Order Refunded", {}, { order_id: "1" }),
    named("Someone else", { userId: "bob" }),
  );
  await share(shop);
  const first = await openTransaction(server, shop.id, (scope) => claimEvents(scope, 1, () => undefined));
  expect(first.result.map(({ row }) => row.name)).toEqual(["First"]);

  expect(await processEvents(server.app, shop.id)).toBe(1);
  expect((await shop.list("/events?status=processed")).map(({ name }) => name)).toEqual([
    "Order Completed",
    "Someone else",
  ]);
  await first.commit();
  expect(await processEvents(server.app, shop.id)).toBe(5);
  expect(await shop.total("/contacts")).toBe(2);
});

test("a worker waits for whoever is creating the same person", async () => {
  const shop = await createTenant(server);
  await shop.send({ type: "identify", anonymousId: "phone", traits: { email: "ann@example.com" } });
  const other = await openTransaction(server, shop.id, async (scope) => {
    await lock(scope, IDENTITY_LOCK, "shared");
    await lockNames(scope, ["email ann@example.com"]);
    await scope.tx.contact.create({ data: { email: "ann@example.com", createdAt: scope.now } });
  });
  const processing = processEvents(server.app, shop.id);
  const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  await expect.poll(() => sql(waiting)).toHaveLength(1);
  await other.commit();
  expect([await processing, await shop.total("/contacts")]).toEqual([1, 1]);
});

test("a run does not begin to wait for an event, or change its contact, while that contact's events are being applied", async () => {
  const shop = await createTenant(server);
  const awaited = node("await", "wait-for-event", { event: "Reviewed", timeout: { duration: 1, unit: "days" } });
  await shop.publish(chain(onPurchase(), wait(1, "seconds"), awaited, { received: email("thanks") }));
  await shop.send(...["ann", "bob", "cat"].map((name) => purchase(name)));
  await server.drain(shop.id);
  server.clock.advance(SECOND);
  const busy = await openTransaction(
    server,
    shop.id,
    ({ tx }) => tx.$executeRaw`SELECT FROM contacts WHERE "externalId" = 'ann' FOR NO KEY UPDATE`,
  );
  expect(await advanceRuns(server.app, shop.id)).toBe(2);
  await busy.commit();
  await shop.send(track("ann", "Reviewed"));
  await server.drain(shop.id);
  expect(await shop.list("/messages")).toMatchObject([{ to: "ann@example.com", status: "sent" }]);
});

const PEOPLE = 400;
const deed = fc.record({
  who: fc.nat(PEOPLE),
  what: fc.constantFrom("browse", "give-address", "sign-in", "move", "buy", "buy", "refund"),
});

function toEvents(deeds) {
  const [orders, moves] = [new Map(), new Map()];
  return deeds.map(({ who, what }, index) => {
    const [userId, anonymousId] = [`user-${who}`, `device-${who}-${index % 2}`];
    if (what === "move") moves.set(who, index);
    if (what === "buy") orders.set(who, `order-${index}`);
    const email = `person-${who}-${moves.get(who) ?? 0}@example.com`;
    return {
      browse: { type: "track", event: "Viewed", anonymousId },
      "give-address": { type: "identify", anonymousId, traits: { email, last: index } },
      "sign-in": { type: "identify", userId, anonymousId, traits: { last: index } },
      move: identify(userId, { email, last: index }),
      buy: purchase(userId, { order_id: `order-${index}` }, { context: { traits: { email } } }),
      refund: { type: "track", event: "Order Refunded", properties: { order_id: orders.get(who) ?? "none" } },
    }[what];
  });
}

const outcomeOf = (shop) =>
  sql(
    `SELECT "externalId", email, attributes,
       ARRAY(SELECT "anonymousId" FROM visitors v WHERE v."contactId" = c.id ORDER BY 1) AS devices,
       ARRAY(SELECT "externalId" || ' ' || refunded FROM orders o WHERE o."tenantId" = $1 AND o."contactId" = c.id ORDER BY 1) AS orders,
       ARRAY(SELECT trigger #>> '{order,id}' || ' ' || status FROM runs r WHERE r."tenantId" = $1 AND r."contactId" = c.id ORDER BY 1) AS runs,
       (SELECT count(*) FROM events e WHERE e."tenantId" = $1 AND e."contactId" = c.id AND name IS NOT NULL) AS events
     FROM contacts c WHERE "tenantId" = $1 ORDER BY 1, 2, 4`,
    shop.id,
  );

test.each([1, 2])("three workers at once leave a tenant exactly as one worker does (seed %i)", async (seed) => {
  const events = toEvents(fc.sample(deed, { seed, numRuns: 2_000, unbiased: true }));
  const [alone, shared] = [await createTenant(server), await createTenant(server)];
  for (const shop of [alone, shared]) {
    await shop.publish(chain(onPurchase({ reentry: "not-while-inside" }), wait(1, "days")));
    await shop.send(...events);
  }
  while (await processEvents(server.app, alone.id));
  const handled = await Promise.all(
    [0, 0, 0].map(async (count) => {
      while (await shared.total("/events?status=pending")) count += await processEvents(server.app, shared.id);
      return count;
    }),
  );
  expect(handled.filter((count) => count > 0).length).toBeGreaterThan(1);
  expect(await shared.total("/events?status=processed")).toBe(events.length);
  expect(await outcomeOf(shared)).toEqual(await outcomeOf(alone));
});

test("a purchase that follows a full refund may enter again, even in the same slice", async () => {
  const shop = await createTenant(server);
  await shop.publish(chain(onPurchase({ reentry: "not-while-inside" }), wait(1, "days")));
  const refund = track("ann", "Order Refunded", { order_id: "1" });
  await shop.send(purchase("ann", { order_id: "1" }), refund, purchase("ann", { order_id: "2" }));
  await server.drain(shop.id);
  expect((await shop.list("/runs")).map(({ status }) => status).sort()).toEqual(["exited", "waiting"]);
});
