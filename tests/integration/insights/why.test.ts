import { readFileSync } from "node:fs";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { recordDeliveryOutcome } from "@/server/delivery/channels/record-outcome";
import { PRUNE_SLICE, REFUSALS_KEPT } from "@/server/insights/why/prune-refusals";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { adminOf } from "../../support/admin";
import { declinedTopic } from "../../support/declined-topic";
import { chain, DAY, email, HOUR, node, onPurchase, SECOND, wait } from "../../support/flows";
import { importFile } from "../../support/imports";
import { addMember } from "../../support/members";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, MUG, purchase, TEA, track } from "../../support/tenant";

const server = sharedApp();
let shop;
beforeEach(async () => {
  // 2:00 on 3 May in London.
  server.clock.set(new Date("2026-05-03T01:00:00Z"));
  shop = await createTenant(server, { timezone: "Europe/London" });
});

const pass = (milliseconds = 0) => (server.clock.advance(milliseconds), server.drain(shop.id));
const send = (...events) => shop.send(...events).then(() => pass());
const buy = (properties = {}, more = {}) => send(purchase("ann", properties, more));
const meet = (traits = {}) => send(identify("ann", { email: "ann@example.com", ...traits }));
const ann = async () => (await shop.list("/contacts"))[0].id;
const configure = async (settings) => expect((await shop.request("PATCH", "/messaging", settings)).status).toBe(200);
const mail = email("mail");
const SPENT_100 = { orders: { withinDays: 90 }, measure: "total", op: "gte", value: 100 };
const QUIET = { quietHours: { from: "21:00", to: "08:00" } };

async function publish(...parts) {
  const id = await shop.publish(parts[0].nodes ? parts[0] : chain(...parts));
  server.clock.advance(SECOND);
  return id;
}

async function withResend() {
  const resend = await startResendStandIn();
  server.app.config.resend = resend.config;
  onTestFinished(() => {
    server.app.config.resend = undefined;
    return resend.close();
  });
  return resend;
}

const occasions = async (flowId) => (await shop.get(`/contacts/${await ann()}/why?flowId=${flowId}`)).occasions;

/** The latest occasion has this sentence, and this code is its own or its last message's. */
async function expectWhy(flowId, code, text) {
  const [latest] = await occasions(flowId);
  expect(latest.text).toBe(text);
  expect(latest.messages.at(-1)?.code ?? latest.code).toBe(code);
}

describe("never entering", () => {
  test("no such event", async () => {
    const flow = await publish(onPurchase(), mail);
    await meet();
    await expectWhy(
      flow,
      "no-event",
      "Did not enter: the flow starts on “Order Completed”, and they have no such event.",
    );
  });

  test("a flow that is not live: a draft, published later, paused, with another trigger, archived", async () => {
    const { id } = await shop.post("/flows", { name: "Late", definition: chain(onPurchase(), mail) });
    await buy();
    await expectWhy(id, "not-live", "Did not enter: the flow has never been live.");
    const change = async (action) => {
      await pass(DAY);
      await shop.post(`/flows/${id}/${action}`);
      await pass(SECOND);
    };
    await change("publish");
    await change("pause").then(() => buy());
    await change("resume");
    await shop.put(`/flows/${id}`, {
      name: "Late",
      definition: chain(node("start", "event-trigger", { event: "Other" }), mail),
    });
    await change("publish").then(() => buy());
    await change("archive").then(() => buy());
    expect((await occasions(id)).map(({ text }) => text)).toEqual([
      "Did not enter: the flow was not live, having been archived on 8 May at 2:00.",
      "Did not enter: the version that was live then had another trigger.",
      "Did not enter: the flow was paused.",
      "Did not enter: the flow was not live yet. It went live on 4 May at 2:00.",
    ]);
  });

  test("the audience, with the values as they stood", async () => {
    const flow = await publish(onPurchase({ audience: SPENT_100 }), mail);
    await buy({ total: 42 });
    await buy({ total: 0.5 });
    await buy({ total: 80 });
    expect((await occasions(flow)).map(({ text }) => text)).toEqual([
      "Entered on 3 May. The email was sent at 2:00.",
      "Did not enter: spent £42.50 in the last 90 days, and the audience needs £100.",
      "Did not enter: spent £42 in the last 90 days, and the audience needs £100.",
    ]);
  });

  test.each([
    [{ reentry: "once" }, "they have entered before, and this flow takes each contact once"],
    [{ reentry: "not-while-inside" }, "they were still in this flow"],
    [
      { reentry: "after-period", reentryPeriod: { duration: 7, unit: "days" } },
      "they last entered less than 7 days ago",
    ],
  ])("re-entry %j", async (settings, because) => {
    const flow = await publish(onPurchase(settings), wait(1, "days"), mail);
    await send(purchase("ann"), purchase("ann"));
    await expectWhy(flow, "reentry", `Did not enter: ${because}.`);
  });

  test("an audience that cannot be checked", async () => {
    const { id } = await shop.post("/segments", { name: "Gone", rule: { all: [] } });
    const flow = await publish(onPurchase({ audience: { segment: id } }), mail);
    await query(server.databaseUrl, "DELETE FROM segments WHERE id = $1", [id]);
    await buy();
    await expectWhy(flow, "error", "Did not enter: A segment that this rule uses no longer exists.");
  });

  test("an old event", async () => {
    const flow = await publish(onPurchase(), mail);
    await buy({}, { timestamp: "2026-04-01T00:00:00Z" });
    await expectWhy(flow, "old-event", "Did not enter: the event was more than 3 days old when it arrived.");
  });

  test("a loop", async () => {
    const flow = await publish(
      node("start", "event-trigger", { event: "Ping" }),
      node("emit", "emit-event", { event: "Ping" }),
    );
    await send(track("ann", "Ping"));
    await expectWhy(
      flow,
      "loop",
      "Did not enter: this flow led to the event, and flows may not start each other in a circle.",
    );
  });

  test("an imported order", async () => {
    const flow = await publish(onPurchase(), mail);
    await importFile(server, shop, "orders", "Order,Email,Date,Total\n1,ann@example.com,2026-05-02,5\n");
    await expectWhy(flow, "imported", "Did not enter: the order was imported, and imported orders start no flow.");
  });

  test("a flow that is started by hand", async () => {
    const flow = await publish(node("start", "manual-trigger"), mail);
    await meet();
    await expectWhy(
      flow,
      "not-started",
      "Did not enter: the flow starts by hand or through the API, and no run was started for them.",
    );
  });
});

describe("timed triggers say when a value is today's", () => {
  const TODAY = "Today they are not in VIPs: they spent £42 in the last 90 days, and the segment needs £100.";
  const vips = async () => (await shop.post("/segments", { name: "VIPs", rule: SPENT_100 })).id;
  const campaign = async () =>
    publish(node("start", "campaign-trigger", { segmentId: await vips(), sendAt: "2026-05-03T08:00:00Z" }), mail);

  test("a campaign, before and after it goes", async () => {
    await buy({ total: 42 });
    const flow = await campaign();
    await expectWhy(flow, "not-due", `Has not entered yet: the campaign goes out on 3 May at 9:00. ${TODAY}`);
    await pass(7 * HOUR);
    await buy({ total: 80 });
    await expectWhy(
      flow,
      "not-selected",
      "Did not enter: the campaign went out on 3 May at 9:00, and they were not in its segment then. Their values at the time are not kept. Today they are in VIPs.",
    );
  });

  test("a campaign that went before they came", async () => {
    const flow = await campaign();
    await pass(7 * HOUR).then(() => pass(HOUR));
    await meet();
    await expectWhy(
      flow,
      "not-selected",
      "Did not enter: the campaign went out on 3 May at 9:00, before they were a contact.",
    );
  });

  test("a schedule, a segment and a date", async () => {
    await buy({ total: 42 });
    await meet({ birthday: "1990-07-01" });
    const segmentId = await vips();
    await expectWhy(
      await publish(node("start", "schedule-trigger", { cron: "0 9 * * *", segmentId }), mail),
      "not-selected",
      `This flow takes whoever is in its segment at each scheduled time, next on 3 May at 9:00. ${TODAY}`,
    );
    await expectWhy(
      await publish(node("start", "segment-trigger", { segmentId }), mail),
      "no-event",
      `Did not enter: the flow starts on “Segment Entered”, and they have no such event for its segment. ${TODAY}`,
    );
    await expectWhy(
      await publish(node("start", "date-trigger", { attribute: "birthday", audience: SPENT_100 }), mail),
      "not-due",
      "This flow starts on their birthday, each year, if it is live that day. Today their birthday is “1990-07-01”. Today they would not enter: spent £42 in the last 90 days, and the audience needs £100.",
    );
  });
});

const byProduct = node("split", "product-split", { branches: [{ id: "tea", categories: ["Tea"] }] });

describe("inside a flow", () => {
  test("a branch and quiet hours, with links to the run and the message", async () => {
    await configure(QUIET);
    const flow = await publish(onPurchase(), byProduct, { tea: mail });
    await buy({ order_id: "7" });
    const took = "Entered on 3 May and took the Tea branch, because the order had Earl Grey.";
    await expectWhy(flow, "quiet-hours", `${took} The email is postponed by quiet hours until 8:00.`);
    await pass(6 * HOUR);
    await expectWhy(flow, "sent-after-quiet-hours", `${took} The email was postponed by quiet hours and sent at 8:00.`);
    const [{ id, runId }] = await shop.list("/messages");
    expect(await occasions(flow)).toMatchObject([{ orderId: "7", runId, messages: [{ id, subject: "mail" }] }]);
  });

  test("a branch with no message", async () => {
    const flow = await publish(onPurchase(), node("if", "if-else", { rule: SPENT_100 }), { true: mail });
    await buy();
    await expectWhy(
      flow,
      "completed",
      "Entered on 3 May and took the No branch, because they spent £10 in the last 90 days, and the rule needs £100. The flow ended without a message.",
    );
  });

  test("waiting for a time, also while the flow is paused", async () => {
    const flow = await publish(onPurchase(), wait(3, "days"), mail);
    await buy();
    await expectWhy(flow, "waiting", "Entered on 3 May. They are waiting until 6 May at 2:00. A wait of 3 days.");
    await shop.post(`/flows/${flow}/pause`);
    await expectWhy(flow, "waiting", "Entered on 3 May. The flow is paused, so they stay where they are.");
    await shop.post(`/flows/${flow}/resume`);
    await pass(3 * DAY);
    await expectWhy(flow, "sent", "Entered on 3 May and waited until 6 May at 2:00. The email was sent at 2:00.");
  });

  test("waiting for an event", async () => {
    const flow = await publish(
      onPurchase(),
      node("await", "wait-for-event", { event: "Reviewed", timeout: { duration: 1, unit: "days" } }),
      { timeout: mail },
    );
    await buy();
    await expectWhy(flow, "waiting", "Entered on 3 May. They are waiting for “Reviewed” until 4 May at 2:00.");
    await pass(DAY);
    await expectWhy(
      flow,
      "sent",
      "Entered on 3 May and waited for an event. “Reviewed” did not happen in time. The email was sent on 4 May at 2:00.",
    );
  });

  test("an approval, awaited and then rejected", async () => {
    const flow = await publish(onPurchase(), node("ask", "approval", { title: "Send it?" }), { approved: mail });
    await buy();
    await expectWhy(flow, "awaiting-approval", "Entered on 3 May. They are waiting for a decision on “Send it?”.");
    const [{ id }] = await shop.list("/approvals?status=pending");
    await shop.post(`/approvals/${id}/decision`, { approved: false, comment: "Too soon" });
    await pass();
    const { decidedBy } = await shop.get(`/approvals/${id}`);
    await expectWhy(
      flow,
      "completed",
      `Entered on 3 May and waited for a decision. Rejected by ${decidedBy}: “Too soon” The flow ended without a message.`,
    );
  });

  test("the exit condition, before a message is made and before it can go", async () => {
    await configure(QUIET);
    const settings = { exitRule: { orders: { sinceEntering: true }, measure: "count", op: "gte", value: 1 } };
    const start = node("start", "event-trigger", { event: "Checkout Started" });
    const waiting = await publish({ ...chain(start, wait(1, "hours"), mail), settings });
    const postponed = await publish({ ...chain(start, mail), settings });
    await send(track("ann", "Checkout Started"));
    await pass(SECOND).then(() => buy());
    await pass(HOUR).then(() => pass(5 * HOUR));
    await expectWhy(
      waiting,
      "exit",
      "Entered on 3 May and waited until 3:00. Left the flow before this message, because they have 1 order since entering.",
    );
    await expectWhy(
      postponed,
      "exit-before-sending",
      "Entered on 3 May. The email was not sent. By the time it could go, they have 1 order since entering.",
    );
  });

  test("a refund, and a cancelled run", async () => {
    await configure(QUIET);
    const [waiting, postponed] = [
      await publish(onPurchase(), wait(1, "days"), mail),
      await publish(onPurchase(), mail, wait(1, "days")),
    ];
    await buy({ order_id: "7" });
    await shop.post(`/runs/${(await occasions(postponed))[0].runId}/cancel`);
    await send(track("ann", "Order Refunded", { order_id: "7" }));
    await expectWhy(waiting, "ended", "Entered on 3 May and left the flow at 2:00. Order 7 was refunded in full.");
    await expectWhy(
      postponed,
      "run-ended",
      "Entered on 3 May. The email was not sent. The run was cancelled. Left the flow at 2:00.",
    );
  });

  test("a refunded line", async () => {
    const { nodes, edges } = chain(onPurchase(), byProduct, { tea: wait(1, "days") });
    const flow = await publish({ nodes: [...nodes, mail], edges: [...edges, { source: "wait", target: "mail" }] });
    await buy({ order_id: "7", products: [TEA, MUG] });
    await send(track("ann", "Order Refunded", { order_id: "7", products: [TEA] }));
    await expectWhy(
      flow,
      "ended",
      "Entered on 3 May and took the Tea branch, because the order had Earl Grey. Left the flow at 2:00. Order 7 had Earl Grey refunded.",
    );
  });

  test("the holdout", async () => {
    const flow = await publish({ ...chain(onPurchase(), mail), settings: { holdoutPercent: 50 } });
    await send(...Array.from({ length: 30 }, (_, index) => purchase(`p${index}`)));
    const [{ contact }] = await shop.list(`/flows/${flow}/why/people?code=holdout`);
    expect((await shop.get(`/contacts/${contact.id}/why?flowId=${flow}`)).occasions).toMatchObject([
      { code: "holdout", text: "Entered on 3 May. In the holdout group of 50%, who get nothing from this flow." },
    ]);
  });

  test("a step that fails", async () => {
    const flow = await publish(onPurchase(), email("broken", "{{ 1 | money: 'pounds' }}"));
    await buy();
    const [{ error }] = await shop.list("/runs");
    await expectWhy(flow, "step-failed", `Entered on 3 May. The step “Send email” failed: ${error.message}`);
  });

  test("a sealed step gives its masked reason", async () => {
    await shop.post("/fields", { key: "health", type: "text", encryption: { queryType: "equality" } });
    const flow = await publish(
      onPurchase(),
      node("if", "if-else", { condition: "{{ contact.attributes.health }} == 'asthma'" }),
      { true: mail },
    );
    await meet({ health: "asthma" }).then(() => buy());
    await expectWhy(
      flow,
      "sent",
      "Entered on 3 May and took the Yes branch. Hidden, because it may hold encrypted data. The email was sent at 2:00.",
    );
    expect(JSON.stringify(await shop.list(`/flows/${flow}/why/people?code=branch:if:true`))).not.toContain("asthma");
  });

  test("what retention removed", async () => {
    const flow = await publish(onPurchase({ reentry: "once" }), mail);
    await buy();
    await pass(SECOND).then(() => buy());
    await shop.put("/privacy/retention", { eventDays: 30, stepDays: 30, messageBodyDays: 30 });
    await pass(365 * DAY);
    expect((await occasions(flow)).map(({ text }) => text)).toEqual([
      "Did not enter. Why is no longer known: retention removed the order’s event after 30 days, and the reason with it.",
      "Entered on 3 May 2026. Retention removed the steps after 30 days. The email was sent at 2:00.",
    ]);
  });
});

describe("a message", () => {
  const expectEmail = (flow, code, text) => expectWhy(flow, code, `Entered on 3 May. The email ${text}`);

  test.each([
    [
      "unsubscribed",
      "The contact has unsubscribed.",
      async () => shop.put(`/contacts/${await ann()}/consent`, { emailConsent: "unsubscribed" }),
    ],
    ["not-subscribed", "The contact has not subscribed.", () => configure({ consentPolicy: "opt-in" })],
    ["suppressed", "The address is suppressed.", () => shop.post("/suppressions", { address: "ann@example.com" })],
  ])("consent: %s", async (code, because, arrange) => {
    const flow = await publish(onPurchase(), mail);
    await meet().then(arrange);
    await buy();
    await expectEmail(flow, code, `was not sent. ${because}`);
  });

  test("consent: a declined topic, among several messages", async () => {
    const { id: topicId } = await shop.post("/topics", { name: "Offers" });
    const flow = await publish(onPurchase(), email("a", "Thanks"), email("b", "Offer", { topicId }));
    await inTenant(server.app, shop.id, ({ tx, now }) =>
      tx.consentRecord.create({ data: declinedTopic("ann@example.com", topicId, now) }),
    );
    await buy();
    await expectEmail(
      flow,
      "topic",
      "“Thanks” was sent at 2:00. The email “Offer” was not sent. The contact has declined Offers.",
    );
  });

  test("no address", async () => {
    const flow = await publish(onPurchase(), mail);
    await buy({}, { context: {} });
    await expectEmail(flow, "no-address", "was not sent. There is no email address to send to.");
  });

  test("a cap that skips, and one that postpones", async () => {
    const flow = await publish(onPurchase(), mail);
    await configure({ cap: { count: 1, days: 1, then: "skip" } });
    await buy().then(() => buy());
    await expectEmail(flow, "cap", "was not sent. They had reached the cap of 1 message in 1 day.");
    await configure({ cap: { count: 1, days: 1, then: "postpone" } });
    await buy();
    await expectEmail(flow, "cap-postponed", "is postponed by the cap of 1 message in 1 day until 4 May at 2:00.");
    await pass(DAY);
    await expectEmail(
      flow,
      "sent-after-cap",
      "was postponed by the cap of 1 message in 1 day and sent on 4 May at 2:00.",
    );
  });

  test("the monthly limit", async () => {
    await adminOf(server, shop)("PUT", "/limits", { messagesPerMonth: 1 });
    const flow = await publish(onPurchase(), mail);
    await buy().then(() => buy());
    await expectEmail(
      flow,
      "limit",
      "is held. The month’s limit of messages is reached. It goes on when the limit is raised or the month turns.",
    );
  });

  test("a suspension", async () => {
    const flow = await publish(onPurchase(), mail);
    await shop.send(purchase("ann"));
    await adminOf(server, shop)("POST", "/suspend");
    await pass(HOUR);
    await adminOf(server, shop)("POST", "/resume", { backlog: "hold" });
    await pass();
    await expectEmail(
      flow,
      "suspension",
      "is held. It comes from what built up while the tenant was suspended, and waits to be released or discarded.",
    );
  });

  test("a blank value, the brake that it trips, and discarding", async () => {
    await shop.request("PATCH", "/brake-settings", { blanks: { sample: 2 } });
    const flow = await publish(onPurchase(), email("mail", "Hello {{ contact.firstName }}"));
    await buy();
    await expectEmail(flow, "content", "is held. No value and no fallback for contact.firstName.");
    await buy();
    await pass(HOUR);
    await meet({ firstName: "Ann" }).then(() => buy());
    await expectEmail(
      flow,
      "brake",
      "is held. The brake has stopped its flow, and it waits to be released or discarded.",
    );
    const [{ id }] = await shop.list("/brakes");
    await shop.post(`/brakes/${id}/decision`, { action: "discard" });
    await expectEmail(flow, "discarded", `was not sent. Discarded by ${(await shop.get(`/brakes/${id}`)).decidedBy}.`);
  });

  test.each([
    ["daily-quota", "quota", "is held. Resend's daily quota is used up. It will be sent when the quota resets."],
    ["server-error", "provider-retry", "has not gone yet. Resend answered 500. It will be tried again."],
    ["bad-request", "provider-failed", "could not be sent. Resend refused it: The request could not be read."],
    ["unauthorized", "provider-unavailable", "is held. Resend refuses the account or its sender: API key is invalid."],
  ])("the provider answers %s", async (fault, code, text) => {
    (await withResend()).failNext(fault);
    const flow = await publish(onPurchase(), mail);
    await buy();
    await expectEmail(flow, code, text);
  });

  test("the provider's answer is lost for too long", async () => {
    (await withResend()).failNext("drop");
    const flow = await publish(onPurchase(), mail);
    await buy().then(() => pass(2 * DAY));
    await expectEmail(
      flow,
      "provider-unknown",
      "may or may not have been sent. An attempt may have gone through, and it was one that cannot be repeated safely.",
    );
  });

  test("there is no provider", async () => {
    await withResend();
    const flow = await publish(onPurchase(), node("text", "send-sms", { body: "Thanks", transactional: true }));
    await meet({ phone: "+447400123456" }).then(() => buy());
    await expectWhy(
      flow,
      "provider-unavailable",
      "Entered on 3 May. The text is held. Text messages need a Twilio connection. Choose one under Settings, Sending.",
    );
  });

  test("a bounce", async () => {
    const flow = await publish(onPurchase(), mail);
    await buy();
    const [{ id }] = await shop.list("/messages");
    const bounce = {
      kind: "hard-bounce",
      provider: "resend",
      providerId: id,
      messageId: id,
      detail: "No such user.",
    } as const;
    await inTenant(server.app, shop.id, (scope) => recordDeliveryOutcome(scope, { ...bounce, at: scope.now }));
    await expectEmail(flow, "bounced", "was sent at 2:00, but was not delivered. No such user.");
  });

  test.each(["Discarded by mistake", "By the time it could go, refunded", "Nothing suppressed."])(
    "a topic named “%s” is still a declined topic",
    async (name) => {
      const { id: topicId } = await shop.post("/topics", { name });
      const flow = await publish(onPurchase(), email("mail", "Offer", { topicId }));
      await inTenant(server.app, shop.id, ({ tx, now }) =>
        tx.consentRecord.create({ data: declinedTopic("ann@example.com", topicId, now) }),
      );
      await buy();
      await expectEmail(flow, "topic", `was not sent. The contact has declined ${name}.`);
    },
  );

  test("an order's number does not change why its run ended", async () => {
    await configure(QUIET);
    const flow = await publish(onPurchase(), mail);
    await buy({ order_id: "7 suppressed." });
    await send(track("ann", "Order Refunded", { order_id: "7 suppressed." }));
    await expectEmail(flow, "run-ended", "was not sent. Order 7 suppressed. was refunded in full.");
  });
});

test("an order gets every flow's answer, and only its own", async () => {
  await shop.publish(chain(onPurchase(), mail), "Thanks");
  await shop.publish(chain(onPurchase({ audience: SPENT_100 }), mail), "VIP");
  await shop.publish(chain(node("start", "manual-trigger"), mail), "Unrelated");
  await shop.post("/flows", { name: "Draft", definition: chain(onPurchase(), mail) });
  await buy({ order_id: "A/1", total: 42 }).then(() => buy({ total: 80 }));
  const ask = async (orderId) => shop.request("GET", `/contacts/${await ann()}/why/order?orderId=${orderId}`);
  expect(
    (await ask("A%2F1")).body.items.map(({ flowName, occasions }) => [flowName, ...occasions.map(({ text }) => text)]),
  ).toEqual([
    ["Draft", "Did not enter: the flow has never been live."],
    ["Thanks", "Entered on 3 May. The email was sent at 2:00."],
    ["VIP", "Did not enter: spent £42 in the last 90 days, and the audience needs £100."],
  ]);
  expect((await ask("missing")).status).toBe(404);
});

const totals = async (flow, period = "") =>
  (await shop.get(`/flows/${flow}/why${period}`)).groups.map(({ total, reasons }) => [
    total,
    Object.fromEntries(reasons.map(({ code, count }) => [code, count])),
  ]);

test("a flow's totals add up, keep to the tenant's days, and each opens its people by pages", async () => {
  const audience = { ...SPENT_100, value: 5 };
  const flow = await publish(onPurchase({ audience, reentry: "once" }), byProduct, { tea: mail });
  await shop.post("/suppressions", { address: "c@example.com" });
  await send(...[..."abca"].map((name) => purchase(name)), purchase("d", { products: [MUG] }));
  // Half past midnight on the 4th in London, and still the 3rd in UTC.
  await pass(22.5 * HOUR);
  await send(purchase("e", { total: 1 }));
  const expected = [
    [2, { audience: 1, reentry: 1 }],
    [4, { completed: 4 }],
    [4, { "branch:split:tea": 3, "branch:split:other": 1 }],
    [3, { sent: 2, suppressed: 1 }],
  ];
  expect(await totals(flow)).toEqual(expected);
  expect(await totals(flow, "?days=1")).toEqual([
    [1, { audience: 1 }],
    [0, {}],
    [0, {}],
    [0, {}],
  ]);
  for (const [code, count] of expected.flatMap(([, counts]) => Object.entries(counts)))
    expect(await shop.total(`/flows/${flow}/why/people?code=${code}`)).toBe(count);

  const path = `/flows/${flow}/why/people?code=branch:split:tea&limit=2`;
  const first = await shop.get(path);
  const second = await shop.get(`${path}&cursor=${first.nextCursor}`);
  expect([...first.items, ...second.items].map(({ contact }) => contact.externalId)).toEqual(["c", "b", "a"]);
  expect((await shop.request("GET", `/flows/${flow}/why/people?code=nonsense`)).status).toBe(400);
});

test("a daily pass keeps each contact's latest refusals, over several slices, and no total changes", async () => {
  const flow = await publish(onPurchase({ audience: SPENT_100 }), mail);
  await send(
    ...Array.from({ length: REFUSALS_KEPT + 1 }, () => purchase("ann", { total: 1 })),
    purchase("bob"),
    purchase("cy"),
  );
  const many = PRUNE_SLICE + 50;
  await query(
    server.databaseUrl,
    `WITH made AS (
       INSERT INTO events ("tenantId", id, type, payload, status, "contactId", "occurredAt", "receivedAt")
       SELECT $1, gen_random_uuid(), 'track', '{}', 'processed', who.id, $3, $3 FROM generate_series(1, $4::int),
         (SELECT id FROM contacts WHERE "tenantId" = $1 AND "externalId" = 'bob' UNION ALL SELECT NULL) who RETURNING *)
     INSERT INTO refused_entries ("tenantId", "eventId", "flowId", "contactId", code, reason, at)
     SELECT $1, id, $2, "contactId", 'paused', '', "receivedAt" FROM made`,
    [shop.id, flow, server.clock.now(), many],
  );
  const before = await totals(flow);
  expect(before[0]).toEqual([REFUSALS_KEPT + 3 + 2 * many, { audience: REFUSALS_KEPT + 3, paused: 2 * many }]);
  const kept = () =>
    query(
      server.databaseUrl,
      `SELECT count(*)::int FROM refused_entries WHERE "flowId" = $1 GROUP BY "contactId" ORDER BY 1`,
      [flow],
    );

  await pass(DAY);
  expect((await kept()).map(({ count }) => count)).toEqual([1, REFUSALS_KEPT, REFUSALS_KEPT, REFUSALS_KEPT]);
  expect(await totals(flow)).toEqual(before);
  expect((await occasions(flow)).slice(-2).map(({ text }) => text)).toEqual([
    "Did not enter: spent £2 in the last 90 days, and the audience needs £100.",
    "Did not enter. The reason is no longer kept: only a contact’s latest 10 are, for each flow.",
  ]);
  await buy({ total: 1 }).then(() => pass(DAY));
  expect((await kept()).at(-1).count).toBe(REFUSALS_KEPT);
});

test("the upgrade works out when released flows were live", async () => {
  const [paused, archived] = [await publish(onPurchase(), mail), await publish(onPurchase(), mail)];
  await shop.post(`/flows/${paused}/pause`);
  await shop.post(`/flows/${archived}/archive`);
  shop = await createTenant(server, { requireApproval: true });
  const flows = [paused, archived, await publish(onPurchase(), mail), await publish(onPurchase(), mail)];
  const manager = await addMember(server, shop.id, "manager");
  await manager.call("mutation", "approvals.decide", { id: (await shop.list("/approvals"))[0].id, approved: true });
  const changes = () =>
    query(
      server.databaseUrl,
      `SELECT "flowId", at, "versionId", paused FROM flow_changes WHERE "flowId" = ANY($1) ORDER BY 1, 2`,
      [flows],
    );
  const recorded = await changes();
  expect(recorded).toHaveLength(5);

  const migration = readFileSync("prisma/migrations/20261220080000_backtests_and_brakes/migration.sql", "utf8");
  await query(
    server.databaseUrl,
    `DELETE FROM flow_changes; ${migration.match(/INSERT INTO flow_changes[^;]+;/g).join("")}`,
  );
  expect(await changes()).toEqual(recorded);
});
