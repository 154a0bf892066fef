import { afterEach, beforeEach, expect, test } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { deliverMessages } from "@/server/engine/6-deliver-messages";
import { chain, DAY, email, HOUR, onPurchase, SECOND } from "../../support/flows";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();
let resend, shop, flowId;

beforeEach(async () => {
  resend = await startResendStandIn({ clock: server.clock });
  server.app.config.resend = resend.config;
  shop = await createTenant(server);
  flowId = await shop.publish(
    chain(
      onPurchase(),
      email("mail", "Hello", { body: "<p>Tea &amp; {{ order.items[0].name }}</p>", bodyType: "html" }),
    ),
  );
});
afterEach(() => resend.close());

const buy = (...users) => shop.send(...users.map((user) => purchase(user)));
const drain = () => server.drain(shop.id);
const pass = (milliseconds) =>
  drain()
    .then(() => server.clock.advance(milliseconds))
    .then(drain);
const received = () => resend.emails.map(({ to }) => to[0].split("@")[0]);
const statuses = async () => (await shop.list("/messages")).map(({ status }) => status);
const unsubscribe = async (user) =>
  shop.put(`/contacts/${(await shop.list(`/contacts?email=${user}@example.com`))[0].id}/consent`, {
    emailConsent: "unsubscribed",
  });

test("mail goes out in batches of 100, each with its own key, and keeps the provider's ids", async () => {
  await buy(...Array.from({ length: 250 }, (_, index) => `c${index}`));
  while (await processEvents(server.app, shop.id));
  await drain();
  expect(resend.requests.map(({ body }) => JSON.parse(body).length)).toEqual([100, 100, 50]);
  expect(new Set(resend.requests.map(({ idempotencyKey }) => idempotencyKey)).size).toBe(3);
  expect(resend.emails[0]).toMatchObject({
    from: "Test shop <shop@example.com>",
    html: expect.stringMatching(/^<p>Tea &amp; Earl Grey<\/p><div/),
    text: expect.stringMatching(/^Tea & Earl Grey\n\nUnsubscribe: /),
  });
  const ids = Object.fromEntries(resend.emails.map(({ to, id }) => [to[0], id]));
  expect(
    Object.fromEntries((await shop.list("/messages?status=sent")).map(({ to, providerId }) => [to, providerId])),
  ).toEqual(ids);
});

test.each(["permissive", "strict"])("of three, one refused for good fails alone, with %s validation", async (mode) => {
  if (mode === "strict") resend.ignorePermissiveMode();
  resend.refuse("b@example.com");
  await buy("a", "b", "c");
  await pass(HOUR);
  expect(received().sort()).toEqual(["a", "c"]);
  expect(await shop.list("/messages")).toMatchObject([
    { status: "sent" },
    { status: "failed", reason: expect.stringContaining("Resend refused it") },
    { status: "sent", providerId: resend.emails.find(({ to }) => to[0] === "c@example.com").id },
  ]);
});

test.each(["accept-then-drop", "drop", "server-error"])(
  "after %s the same bytes go with the same key, and all have exactly one",
  async (fault) => {
    resend.failNext(fault);
    await buy("a", "b");
    await drain();
    await buy("c");
    await pass(5 * SECOND);
    expect(received().sort()).toEqual(["a", "b", "c"]);
    expect(resend.requests[2]).toMatchObject({
      idempotencyKey: resend.requests[0].idempotencyKey,
      body: resend.requests[0].body,
    });
    expect(await statuses()).toEqual(["sent", "sent", "sent"]);
  },
);

test("a second worker that takes over from a stalled one sends nothing new", async () => {
  const hold = resend.holdNext();
  await buy("a");
  await processEvents(server.app, shop.id);
  const stalled = deliverMessages(server.app, shop.id);
  await hold.arrived;
  await pass(20 * SECOND);
  hold.release();
  await stalled;
  await pass(HOUR);
  expect(resend.requests.map(({ status }) => status)).toEqual([200, 409]);
  expect([received(), await statuses()]).toEqual([["a"], ["sent"]]);
});

test("a rate limit postpones, and an exhausted quota holds in view, until the provider is ready", async () => {
  resend.failNext("rate-limit");
  resend.failNext("daily-quota");
  await buy("a");
  await pass(SECOND - 1);
  expect(resend.requests).toHaveLength(1);
  await pass(1);
  expect(await shop.list("/messages")).toMatchObject([
    { status: "held", reason: expect.stringContaining("daily quota") },
  ]);
  await pass(HOUR);
  expect([received(), await statuses()]).toEqual([["a"], ["sent"]]);
});

test("one message that a refused account holds can be sent alone, to try the account", async () => {
  resend.failNext("unverified-domain");
  await buy("a");
  await pass(DAY);
  const [message] = await shop.list("/messages");
  expect([message.status, resend.requests.length]).toEqual(["held", 1]);
  await shop.post(`/messages/${message.id}/resolution`, { action: "send" });
  await drain();
  expect(received()).toEqual(["a"]);
  await expect(shop.post(`/messages/${message.id}/resolution`, { action: "send" })).rejects.toThrow("409");
});

test.each([
  ["the key has expired", () => server.clock.advance(DAY)],
  ["the account has changed", () => (server.app.config.resend = { ...resend.config, apiKey: "re_other" })],
  ["there is no provider any more", () => (server.app.config.resend = undefined)],
])("an attempt with no known outcome is shown as unknown, never repeated, once %s", async (_name, change) => {
  resend.failNext("accept-then-drop");
  await buy("a");
  await drain();
  change();
  await pass(HOUR);
  expect([resend.requests.length, await statuses()]).toEqual([1, ["unknown"]]);
});

test("an opt-out stops queued mail before the provider is called, and no later event undoes it", async () => {
  await buy("a");
  await processEvents(server.app, shop.id);
  await unsubscribe("a");
  await shop.send(
    identify("a", { firstName: "Ada" }),
    purchase("a"),
    purchase("twin", {}, { context: { traits: { email: "a@example.com" } } }),
  );
  await pass(DAY);
  expect(resend.requests).toEqual([]);
  expect(await shop.list("/messages")).toMatchObject(
    Array(3).fill({ status: "skipped", reason: "The contact has unsubscribed." }),
  );
});

test.each([
  ["drop", ["b"], ["skipped", "sent"]],
  ["accept-then-drop", ["a", "b"], ["skipped", "unknown"]],
])("an opt-out between %s and the retry is honoured, and nobody gets two", async (fault, recipients, expected) => {
  resend.failNext(fault);
  await buy("a", "b");
  await drain();
  await unsubscribe("a");
  await pass(HOUR);
  expect([received(), await statuses()]).toEqual([recipients, expected]);
});

test("sent, skipped, held and failed add up to those who reached the email, and each can be listed", async () => {
  await shop.put(`/flows/${flowId}`, { definition: chain(onPurchase(), email("mail", "{{ order.items[0].name }}")) });
  await shop.post(`/flows/${flowId}/publish`);
  resend.refuse("refused@example.com");
  await shop.send(
    purchase("a"),
    purchase("refused"),
    purchase("empty", { products: [] }),
    purchase("nameless", {}, { context: {} }),
  );
  await drain();
  expect(await shop.get("/messages/counts")).toEqual({
    sent: 1,
    failed: 1,
    held: 1,
    skipped: 1,
    queued: 0,
    unknown: 0,
  });
  expect(await shop.list("/messages?status=skipped")).toMatchObject([
    { reason: "There is no email address to send to." },
  ]);
  expect((await shop.list("/runs")).map(({ status }) => status)).toEqual(Array(4).fill("completed"));
});
