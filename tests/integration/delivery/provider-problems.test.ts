import { beforeEach, describe, expect, test } from "vitest";
import { tripBrake } from "@/server/delivery/brake/trip-brake";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, HOUR, onPurchase, SECOND } from "../../support/flows";
import { addMember } from "../../support/members";
import { postResendEvent, resendEvent, webhookSecret } from "../../support/resend-events";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { call, createTenant, identify, purchase } from "../../support/tenant";
import { ADMIN_TOKEN } from "../../support/test-app";

const SECRET = webhookSecret("platform");
const server = sharedApp({ resendWebhookSecret: SECRET });
let resend, shop, flowId;
beforeEach(async () => {
  server.clock.set(new Date("2026-06-01T20:30:00Z"));
  resend = await startResendStandIn({ clock: server.clock });
  server.app.config.resend = resend.config;
  shop = await createTenant(server);
  const exitRule = { field: "attributes.gone", op: "set" };
  flowId = await shop.publish({ ...chain(onPurchase(), email("mail")), settings: { exitRule } });
  return () => resend.close();
});

const pass = (milliseconds) => (server.clock.advance(milliseconds), server.drain(shop.id));
const buy = (...users) => shop.send(...users.map((user) => purchase(user, { order_id: user }))).then(() => pass(0));
const many = (count) => Array.from({ length: count }, (_, index) => `c${index}`);
const received = () => resend.emails.map(({ to }) => to[0].split("@")[0]);
const statuses = async () => (await shop.list("/messages")).map(({ status }) => status);
const holds = async () => (await shop.get("/holds")).items;
const release = () => shop.post("/holds/provider", { action: "release" }).then(() => pass(0));
const keysUsed = () => new Set(resend.requests.map(({ idempotencyKey }) => idempotencyKey)).size;
const trip = () =>
  inTenant(server.app, shop.id, (scope) => tripBrake(scope, flowId, "bounces", { reason: "", figures: {} }));
const noticesOf = async (manager) => JSON.stringify((await manager.call("query", "inbox.list")).data);

describe("after a doubtful attempt", () => {
  test.each([[["a"]], [["a", "b"]]])("a 400 does not move %j to a new key, nor fail it", async (users) => {
    resend.failNext("accept-then-drop");
    resend.failNext("bad-request");
    await buy(...users);
    for (const wait of [SECOND, 5 * SECOND]) await pass(wait);
    expect([received(), keysUsed(), await statuses()]).toEqual([users, 1, users.map(() => "sent")]);
  });

  test("a 400 that lasts leaves it unknown, which sending the failed again does not touch", async () => {
    resend.failNext("accept-then-drop");
    resend.failNext("bad-request", 20);
    await buy("a", "b");
    for (let round = 0; round < 10; round++) await pass(HOUR);
    expect([keysUsed(), await statuses()]).toEqual([1, ["unknown", "unknown"]]);
    expect(await shop.post("/messages/resend", {})).toEqual({ count: 0 });
  });

  test.each(["drop", "accept-then-drop"])(
    "of %s, a refused account keeps the key until it is released",
    async (fault) => {
      resend.failNext(fault);
      resend.failNext("unverified-domain");
      await buy("a", "b");
      for (const wait of [SECOND, 2 * HOUR]) await pass(wait);
      expect([resend.requests.length, await holds()]).toMatchObject([2, [{ code: "provider" }]]);
      await release();
      expect([received(), keysUsed(), await statuses()]).toEqual([["a", "b"], 1, ["sent", "sent"]]);
    },
  );

  test("a message that the provider has reported is sent, and not unknown, when its batch cannot be repeated", async () => {
    resend.failNext("accept-then-drop");
    await buy("a", "b");
    const event = resendEvent("email.delivered", resend.emails[0]);
    await postResendEvent(`${server.url}/api/providers/resend`, SECRET, server.clock.now(), event);
    await pass(DAY);
    expect(await statuses()).toEqual(["sent", "unknown"]);
  });

  describe("the retry", () => {
    beforeEach(async () => {
      await shop.request("PATCH", "/messaging", { quietHours: { from: "22:00", to: "08:00" } });
      resend.failNext("server-error");
      await buy("a", "b");
    });

    test("waits out quiet hours", async () => {
      await pass(2 * HOUR);
      expect(await shop.list("/messages")).toMatchObject(
        Array(2).fill({ reason: expect.stringContaining("quiet hours") }),
      );
      await pass(10 * HOUR);
      expect([received(), resend.requests.length, keysUsed()]).toEqual([["a", "b"], 2, 1]);
    });

    test.each([
      ["whose order is refunded", { type: "track", event: "Order Refunded", properties: { order_id: "a" } }],
      ["who meets the exit condition", identify("a", { gone: true })],
    ])("leaves out someone %s", async (_name, event) => {
      await shop.send(event).then(() => pass(0));
      await pass(HOUR);
      expect([received(), await statuses()]).toEqual([["b"], ["skipped", "sent"]]);
    });

    test.each([
      ["release", ["a", "b"]],
      ["discard", []],
    ])("waits for the brake, and follows a %s", async (action, expected) => {
      await trip();
      await pass(60 * SECOND);
      expect(received()).toEqual([]);
      await shop.post(`/brakes/${(await shop.list("/brakes"))[0].id}/decision`, { action });
      await pass(HOUR);
      expect([received(), await shop.total("/messages?status=queued")]).toEqual([expected, 0]);
    });
  });
});

describe("a refused account", () => {
  test.each(["unauthorized", "unverified-domain", "invalid-sender"])(
    "(%s) holds the whole queue after one request, tells managers, and is released in one act",
    async (fault) => {
      const manager = await addMember(server, shop.id, "manager");
      server.app.config.resend = { ...resend.config, requestsPerSecond: 10 };
      resend.failNext(fault);
      await buy(...many(150));
      await buy("late");
      expect(resend.requests).toHaveLength(1);
      expect(await holds()).toMatchObject([
        { code: "provider", count: 151, releasable: true, reason: expect.stringContaining("its admin has been told") },
      ]);
      expect(await noticesOf(manager)).toContain("Email is held");
      await shop.put(`/contacts/${(await shop.list("/contacts"))[0].id}/consent`, { emailConsent: "unsubscribed" });
      await release();
      expect([new Set(received()).size, received().length, await holds()]).toEqual([150, 150, []]);
    },
  );

  test("is held again if it is released too soon, and a release lifts no brake", async () => {
    resend.failNext("unauthorized", 2);
    await buy("a");
    await release();
    expect(await holds()).toMatchObject([{ code: "provider", count: 1 }]);
    await trip();
    await release();
    expect([received(), await holds()]).toMatchObject([[], [{ code: "brake", count: 1 }]]);
  });

  test("of the platform is shown to the admin, who releases every tenant at once", async () => {
    const admin = async (method, path) =>
      (await call(server.url, ADMIN_TOKEN, method, path, method === "POST" ? {} : undefined)).body;
    const other = await createTenant(server);
    await other.publish(chain(onPurchase(), email("mail")));
    resend.failNext("unauthorized", 2);
    await buy("a");
    await other.send(purchase("b")).then(() => server.drain(other.id));
    const { items } = await admin("GET", "/admin/holds");
    expect(items.find(({ reason }) => reason.includes("API key is invalid")).tenantIds.sort()).toEqual([
      shop.id,
      other.id,
    ]);
    expect((await admin("POST", "/admin/holds/release")).count).toBeGreaterThanOrEqual(2);
    for (const { id } of [shop, other]) await server.drain(id);
    expect([received(), (await admin("GET", "/admin/holds")).items]).toEqual([["a", "b"], []]);
  });

  test("that is only over its quota sends the rest by itself, though one message was sent by hand", async () => {
    resend.failNext("daily-quota");
    await buy("a", "b");
    await shop.post(`/messages/${(await shop.list("/messages"))[0].id}/resolution`, { action: "send" });
    await pass(HOUR);
    expect(received().sort()).toEqual(["a", "b"]);
  });

  test("of the platform is released by a new key", async () => {
    server.app.config.resend = { ...resend.config, apiKey: "re_revoked" };
    await buy("a");
    await pass(DAY);
    server.app.config.resend = resend.config;
    await pass(HOUR);
    expect([received(), resend.requests.length]).toEqual([["a"], 2]);
  });
});

describe("the circuit breaker", () => {
  test("keeps the outbox queued through an outage of two days, says so, and then sends it once", async () => {
    const manager = await addMember(server, shop.id, "manager");
    resend.failNext("server-error", 10_000);
    for (const user of ["a", "b", "c"]) await buy(user);
    await buy(...many(300));
    for (let round = 0; round < 4; round++) await pass(12 * HOUR);
    expect(keysUsed()).toBe(7);
    expect((await shop.get("/outages")).items).toMatchObject([
      { channel: "email", reason: expect.stringContaining("500") },
    ]);
    expect(await noticesOf(manager)).toContain("Email is waiting for its provider");
    const { contactId } = (await shop.list("/messages")).findLast(({ runId, reason }) => runId && !reason);
    expect(JSON.stringify(await shop.get(`/contacts/${contactId}/why?flowId=${flowId}`))).toContain(
      "Messages stay queued",
    );

    resend.clearFaults();
    await pass(HOUR);
    expect(await shop.get(`/messages/counts?flowId=${flowId}`)).toMatchObject({ queued: 0, failed: 0 });
    expect(await shop.total("/messages?status=unknown")).toBeLessThanOrEqual(5);
    expect([new Set(received()).size, (await shop.get("/outages")).items]).toEqual([received().length, []]);
  });

  test("is not opened by one batch that keeps failing", async () => {
    resend.failNext("server-error", 6);
    await buy("a");
    for (let round = 0; round < 5; round++) await pass(HOUR);
    await buy("b");
    expect(received()).toEqual(["b"]);
  });
});

test("failed messages are sent again together, by flow and age, through every check", async () => {
  resend.failNext("bad-request", 4);
  await buy("old");
  await pass(10 * DAY);
  for (const user of ["a", "b", "refunded"]) await buy(user);
  await shop.send({ type: "track", event: "Order Refunded", properties: { order_id: "refunded" } }).then(() => pass(0));
  const count = async (filter) => (await shop.get(`/messages/resend?${filter}`)).count;
  expect([await count(""), await count("days=7"), await count(`flowId=${shop.id}`)]).toEqual([4, 3, 0]);
  expect(await shop.post("/messages/resend", { flowId, days: 7 })).toEqual({ count: 3 });
  await pass(0);
  expect([received(), await statuses()]).toEqual([
    ["a", "b"],
    ["failed", "sent", "sent", "skipped"],
  ]);
});

test("an address on Resend's own suppression list is suppressed once, and an international one goes in punycode", async () => {
  await shop.send(purchase("a", {}, { context: { traits: { email: "anna@bücher.example" } } })).then(() => pass(0));
  const event = resendEvent("email.suppressed", resend.emails[0], { suppressed: { message: "On the list." } });
  await postResendEvent(`${server.url}/api/providers/resend`, SECRET, server.clock.now(), event);
  await shop.send(purchase("a", {}, { context: {} })).then(() => pass(0));
  expect([resend.emails.map(({ to }) => to[0]), await statuses()]).toEqual([
    ["anna@xn--bcher-kva.example"],
    ["sent", "skipped"],
  ]);
  expect(await shop.list("/suppressions")).toMatchObject([{ address: "anna@bücher.example", cause: "bounce" }]);
});
