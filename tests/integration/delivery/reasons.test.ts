import { beforeEach, expect, test } from "vitest";
import { MASK } from "@/flow/encryption/encrypted-fields";
import { stopReasonOf } from "@/flow/intents";
import { holdCode } from "@/server/delivery/outbox/holds";
import { reasonData } from "@/server/delivery/reasons/write-reason";
import { MESSAGE_REASONS, PUBLIC_CODES } from "@/server/insights/why/public-message-codes";
import { exportTenant } from "@/server/operations/admin/export-tenant";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, email, HOUR, onPurchase } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();
let shop;
beforeEach(async () => void (shop = await createTenant(server)));

const send = (...events) => shop.send(...events).then(() => server.drain(shop.id));
const sentences = async () => (await shop.list("/messages")).map(({ reason }) => reason);
const stored = async () =>
  JSON.stringify(await query(server.databaseUrl, `SELECT * FROM messages WHERE "tenantId" = $1`, [shop.id]));

/** Words of other reasons, which must not affect the code of the reason that quotes them. */
const WORDS = "Postponed by quiet hours, Discarded by Al, refunded, cancelled, suppressed. Its quota is used up.";
const CAP = { count: 1_000, days: 1 };
const MAY_HAVE_GONE = "An attempt may have gone through, and it was";

/** The code, its values, the message's status, the public code and the sentence. */
// prettier-ignore
const REASONS = [
  ["blanks", { variables: [..."abcde"] }, "held", "content", "No value and no fallback for a, b, c and 2 more."],
  ["template-unapproved", {}, "held", "content", "Its template has no approved version yet."],
  ["render-failed", { detail: WORDS }, "held", "content", WORDS],
  ["no-email", {}, "skipped", "no-address", "There is no email address to send to."],
  ["no-phone", {}, "skipped", "no-address", "There is no phone number to send to."],
  ["invalid-email", { quoted: `“${WORDS}”` }, "skipped", "no-address", `“${WORDS}” is not an email address.`],
  ["no-team-member", {}, "skipped", "skipped", "Nobody on the team has that role."],
  ["other", { text: WORDS }, "skipped", "skipped", WORDS],
  ["other", { text: WORDS }, "held", "content", WORDS],
  ["suppressed", { cause: "bounce" }, "skipped", "suppressed", "The address has bounced, and is suppressed."],
  ["suppressed", { cause: "complaint" }, "skipped", "suppressed", "They reported a message as spam, and are suppressed."],
  ["suppressed", { cause: "stop" }, "skipped", "suppressed", "They replied STOP, and are suppressed."],
  ["suppressed", { cause: "manual" }, "skipped", "suppressed", "The address is suppressed."],
  ["erased", {}, "skipped", "suppressed", "The address belongs to someone whose data was erased, and stays suppressed."],
  ["unsubscribed", {}, "skipped", "unsubscribed", "The contact has unsubscribed."],
  ["unsubscribed", { afterOpenAttempt: true }, "skipped", "unsubscribed", "The contact has unsubscribed. An earlier attempt, made before that, may have gone through."],
  ["address-unsubscribed", {}, "skipped", "unsubscribed", "Someone has unsubscribed at this address, and nobody has subscribed at it since."],
  ["complained", {}, "skipped", "suppressed", "They reported a message as spam at an earlier address."],
  ["duplicate", {}, "skipped", "duplicate", "It is meant once, and this address or person already gets it as another contact."],
  ["not-subscribed", {}, "skipped", "not-subscribed", "The contact has not subscribed."],
  ["topic-declined", { topic: WORDS }, "skipped", "topic", `The contact has declined ${WORDS}.`],
  ["flow-archived", {}, "skipped", "run-ended", "The flow was archived."],
  ["run-ended", { endReason: WORDS }, "skipped", "run-ended", WORDS],
  ["exit-rule", { verdict: WORDS }, "skipped", "exit-before-sending", `By the time it could go, ${WORDS}.`],
  ["quiet-hours", { until: "08:00", zone: "UTC" }, "queued", "quiet-hours", "Postponed by quiet hours until 08:00 (UTC)."],
  ["quiet-hours", { until: "08:00", zone: "UTC" }, "sent", "sent-after-quiet-hours", "Postponed by quiet hours until 08:00 (UTC)."],
  ["cap-postponed", CAP, "queued", "cap-postponed", "Postponed by the cap of 1,000 messages in 1 day."],
  ["cap-postponed", CAP, "sent", "sent-after-cap", "Postponed by the cap of 1,000 messages in 1 day."],
  ["cap-reached", CAP, "skipped", "cap", "They had reached the cap of 1,000 messages in 1 day."],
  ["resumed", {}, "held", "suspension", "It comes from what built up while the tenant was suspended, and waits to be released or discarded."],
  ["limit", {}, "held", "limit", "The month’s limit of messages is reached. It goes on when the limit is raised or the month turns."],
  ["brake", {}, "held", "brake", "The brake has stopped its flow, and it waits to be released or discarded."],
  ["coupon", { key: "spring" }, "held", "coupon", "The coupon “spring” has no code for it. It goes on when there is one."],
  ["coupon-redeemed", { key: "spring" }, "skipped", "coupon-redeemed", "It would repeat their code from the coupon “spring”, which has been used."],
  ["discarded", { by: WORDS }, "skipped", "discarded", `Discarded by ${WORDS}.`],
  ["marked-sent", { by: WORDS }, "sent", "sent", `Marked as sent by ${WORDS}.`],
  ["undecryptable", { detail: WORDS }, "failed", "provider-failed", WORDS],
  ["unprepared", { detail: WORDS }, "failed", "provider-failed", `It could not be made ready to send. ${WORDS}`],
  ["provider-unavailable", { detail: WORDS }, "held", "provider-unavailable", WORDS],
  ["over-quota", { detail: WORDS }, "held", "quota", WORDS],
  ["over-quota", { detail: WORDS }, "queued", "provider-retry", WORDS],
  ["provider-error", { detail: WORDS }, "queued", "provider-retry", WORDS],
  ["provider-error", { detail: WORDS }, "failed", "provider-failed", WORDS],
  ["provider-error", { detail: WORDS }, "unknown", "provider-unknown", WORDS],
  ["will-retry", { detail: WORDS }, "queued", "provider-retry", `${WORDS} It will be tried again.`],
  ["out-of-attempts", { detail: WORDS, attempts: 9 }, "failed", "provider-failed", `${WORDS} It was tried 9 times.`],
  ["denied-after-attempt", { detail: WORDS }, "unknown", "provider-unknown", `An earlier attempt may have gone through. Then: ${WORDS}`],
  ["attempt-conflict", {}, "unknown", "provider-unknown", "The provider has seen an earlier attempt, but does not say whether it sent it."],
  ["attempt-unrepeatable", {}, "unknown", "provider-unknown", `${MAY_HAVE_GONE} one that cannot be repeated safely.`],
  ["account-changed", {}, "unknown", "provider-unknown", `${MAY_HAVE_GONE} made through a provider account or sender that is no longer in use.`],
  ["undelivered", { detail: WORDS }, "sent", "bounced", WORDS],
] as const;

test("every reason has a sentence and a public code, whatever its values say", async () => {
  const codes = new Set(REASONS.map(([code]) => code));
  expect(codes).toEqual(new Set(Object.keys(PUBLIC_CODES)));
  expect(holdCode.options.filter((code) => !codes.has(code) && !codes.has(`${code}-unavailable`))).toEqual([]);
  expect(new Set([...REASONS.map((row) => row[3]), "queued"])).toEqual(new Set(Object.keys(MESSAGE_REASONS)));

  const flow = await shop.publish(chain(onPurchase(), email("mail")));
  await send(purchase("ann"));
  for (const [code, values, status, publicCode, sentence] of REASONS) {
    const data = { status, ...reasonData({ code, ...values }) };
    await inTenant(server.app, shop.id, ({ tx }) => tx.message.updateMany({ data }));
    expect(await shop.list(`/flows/${flow}/why/people?code=${publicCode}`), code).toMatchObject([{ reason: sentence }]);
  }
});

test("answers and exports give the sentence, and not the code or its values", async () => {
  await shop.publish(chain(onPurchase(), email("mail", "Hello {{ contact.firstName }}")));
  await send(purchase("ann"));
  const reason = "No value and no fallback for contact.firstName.";
  expect(await stored()).not.toContain(reason);

  const [listed] = await shop.list("/messages");
  let file = "";
  for await (const lines of exportTenant(server.app, shop.id)) file += lines;
  const exported = file
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const messages = [
    listed,
    await shop.get(`/messages/${listed.id}`),
    (await shop.get(`/runs/${listed.runId}`)).messages[0],
    (await shop.get(`/contacts/${listed.contactId}/export`)).messages[0],
    exported.find(({ table }) => table === "messages").row,
  ];
  expect(messages).toMatchObject(Array(5).fill({ reason }));
  const timeline = await shop.list(`/contacts/${listed.contactId}/timeline?kind=message`);
  expect(timeline).toMatchObject([{ detail: reason }]);
  expect(JSON.stringify([messages, timeline])).not.toMatch(/reasonCode|reasonValues/);
});

test("an extension's own sentence is kept", () => {
  expect(stopReasonOf({ heldBecause: "Wait." })).toEqual({ code: "other", text: "Wait." });
  expect(stopReasonOf({ heldBecause: "Wait.", skippedBecause: "No." })).toEqual({ code: "other", text: "No." });
});

test("erasure removes an address that someone else's reason quotes", async () => {
  await shop.publish(chain(onPurchase(), email("mail", "Gift", { to: "{{ event.properties.friend }}" })));
  const { id } = await shop.post("/contacts", { email: "bob@example.com" });
  await send(purchase("ann", { friend: "to bob@example.com please" }));
  expect(await stored()).toContain("bob@example.com");
  await shop.post(`/contacts/${id}/erase`);
  expect(await sentences()).toEqual(["“to [erased] please” is not an email address."]);
  expect(await stored()).not.toContain("bob@example.com");
});

test("a reason keeps no value of an encrypted field, even from before it was encrypted", async () => {
  const { id } = await shop.post("/fields", { key: "health", type: "text" });
  await shop.publish(chain(onPurchase(), email("mail", "Care", { to: "{{ contact.attributes.health }}" })));
  await send(identify("ann", { health: "asthma" }), purchase("ann"));
  expect(await sentences()).toEqual(["“asthma” is not an email address."]);

  await shop.request("PATCH", `/fields/${id}`, { encryption: { queryType: "none" } });
  server.clock.advance(HOUR);
  await server.drain(shop.id);
  await send(purchase("ann"));
  expect(await sentences()).toEqual(Array(2).fill(`“${MASK}” is not an email address.`));
  expect(await stored()).not.toContain("asthma");
  const steps = await query(server.databaseUrl, `SELECT reason FROM steps WHERE "tenantId" = '${shop.id}'`);
  expect(steps.length).toBeGreaterThanOrEqual(4);
  expect(JSON.stringify(steps)).not.toContain("asthma");
});
