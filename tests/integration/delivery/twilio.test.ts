import { createHmac } from "node:crypto";
import { beforeEach, describe, expect, test } from "vitest";
import { withSentence } from "@/server/delivery";
import { chain, email, HOUR, node, onPurchase } from "../../support/flows";
import { recordingServer } from "../../support/recording-server";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const [SID, TOKEN, PHONE] = [`AC${"0".repeat(32)}`, "twilio-token", "+14155550123"];

function post(url, form, token = TOKEN) {
  const signed = url + Object.entries(form).sort().flat().join("");
  const headers = { "x-twilio-signature": createHmac("sha1", token).update(signed).digest("base64") };
  return fetch(url, { method: "POST", headers, body: new URLSearchParams(form) });
}

async function setUp(...failures) {
  const twilio = await recordingServer(({ method }, count) =>
    method === "GET"
      ? { json: { status: "active" } }
      : (failures.shift() ?? { status: 201, json: { sid: `SM${count}` } }),
  );
  Object.assign(server.app.config, { twilioBaseUrl: twilio.url, resend: undefined });
  const shop = await createTenant(server);
  const settings = { accountSid: SID, sender: "+15005550006", perSecond: 100 };
  const { id } = await shop.post("/connections", { type: "twilio", name: "Texts", secret: TOKEN, settings });
  await shop.request("PATCH", "/messaging", { sms: { connectionId: id } });
  await shop.publish(chain(onPurchase(), node("text", "send-sms", { body: "On its way", transactional: true })));
  await shop.send(identify("a", { phone: PHONE }), purchase("a"));
  const row = async (table) =>
    (await query(server.databaseUrl, `SELECT * FROM ${table} WHERE "tenantId" = '${shop.id}'`))[0];
  async function after(milliseconds) {
    server.clock.advance(milliseconds);
    await server.drain(shop.id);
    return withSentence(await row("messages"));
  }
  const { webhookUrl } = (await shop.get("/messaging/sending")).sms.connections[0];
  return {
    shop,
    twilio,
    id,
    after,
    webhookUrl,
    sent: () => Object.fromEntries(new URLSearchParams(twilio.requests.at(-1).body)),
    reply: (MessageSid, Body) => post(webhookUrl, { MessageSid, Body, From: PHONE, SmsStatus: "received" }),
    standing: async () => [(await row("suppressions"))?.cause, (await row("contacts")).smsConsent],
  };
}

test("a text is sent, and signed callbacks in any order mark it delivered", async () => {
  const { shop, twilio, id, after, sent } = await setUp();
  expect(await after(0)).toMatchObject({ status: "sent", provider: "twilio", providerId: "SM1" });
  expect(twilio.requests[0]).toMatchObject({
    url: `/2010-04-01/Accounts/${SID}/Messages.json`,
    headers: { authorization: `Basic ${btoa(`${SID}:${TOKEN}`)}` },
  });
  expect(sent()).toMatchObject({ To: PHONE, From: "+15005550006", Body: "On its way" });
  const callback = (MessageStatus, token?) => post(sent().StatusCallback, { MessageSid: "SM1", MessageStatus }, token);
  expect((await callback("failed", "another-token")).status).toBe(401);
  for (const status of ["delivered", "sent", "queued"]) expect((await callback(status)).status).toBe(200);
  expect(await after(0)).toMatchObject({ deliveredAt: expect.any(Date), bouncedAt: null });
  expect(await shop.post(`/connections/${id}/test`)).toMatchObject({ ok: true });
});

test("a 500 is unknown and not repeated, until a callback settles it", async () => {
  const { twilio, after, sent } = await setUp({ status: 500, body: "Oops" });
  expect(await after(0)).toMatchObject({ status: "unknown" });
  await post(sent().StatusCallback, { MessageSid: "SM9", MessageStatus: "delivered" });
  expect(await after(HOUR)).toMatchObject({ status: "sent", providerId: "SM9" });
  expect(twilio.requests).toHaveLength(1);
});

test("a 429 and a refused connection are retried", async () => {
  const { twilio, after } = await setUp({ status: 429, json: { code: 20429, message: "Too many" } });
  const closed = await recordingServer(() => undefined);
  await closed.close();
  server.app.config.twilioBaseUrl = closed.url;
  expect(await after(0)).toMatchObject({ status: "queued" });
  server.app.config.twilioBaseUrl = twilio.url;
  expect(await after(HOUR)).toMatchObject({ status: "queued" });
  expect(await after(HOUR)).toMatchObject({ status: "sent" });
});

test.each([
  [401, 20003],
  [400, 21606],
  [404, 20404],
])("%i with error %i holds texts and no email, until they are released", async (status, code) => {
  const { shop, twilio, after } = await setUp({ status, json: { code, message: "No" } });
  await shop.publish(chain(onPurchase(), email("mail", "Mail")));
  await shop.send(purchase("a"));
  await after(0);
  expect([await shop.subjects(), await shop.total("/messages?status=held")]).toEqual([["Mail", "Mail"], 2]);
  expect((await shop.get("/messaging/sending")).sms.problem).toContain(`error ${code}`);
  expect(await shop.post("/holds/provider", { action: "release" })).toEqual({ count: 2 });
  await after(0);
  expect([twilio.requests.length, await shop.total("/messages?status=sent")]).toEqual([3, 4]);
});

test("a sender that has worked fails a number that it cannot reach, and is held after five in a row", async () => {
  const [ok, no] = [
    { status: 201, json: { sid: "SM0" } },
    { status: 400, json: { code: 21606, message: "No" } },
  ];
  const { shop, after } = await setUp(ok, ...Array(4).fill(no), ok, ...Array(5).fill(no));
  await shop.send(...Array.from({ length: 13 }, () => purchase("a")));
  await after(0);
  expect(await shop.get("/messages/counts")).toMatchObject({ sent: 2, failed: 9, held: 3 });
});

test("a text that is blocked for its sender can be sent again, and holds the texts that follow", async () => {
  const { shop, after, sent } = await setUp();
  await after(0);
  const url = sent().StatusCallback;
  const block = () => post(url, { MessageSid: "SM1", MessageStatus: "undelivered", ErrorCode: "30034" });
  await block().then(block);
  await shop.send(purchase("a"));
  await after(0);
  expect(await shop.list("/messages?status=held")).toMatchObject([{ reason: expect.stringContaining("30034") }]);
  await shop.post("/holds/provider", { action: "release" });
  expect(await shop.post("/messages/resend", {})).toEqual({ count: 1 });
  await after(0).then(block);
  expect([await shop.total("/messages?status=sent"), (await shop.get("/holds")).items]).toEqual([2, []]);
});

test("in an outage, only a few texts are left in doubt", async () => {
  const { shop, after } = await setUp(...Array(4).fill({ status: 503, body: "Down" }));
  await shop.send(...Array.from({ length: 19 }, () => purchase("a")));
  await after(0);
  await after(HOUR);
  expect(await shop.get("/messages/counts")).toMatchObject({ unknown: 4, queued: 16 });
  await after(HOUR);
  expect(await shop.get("/messages/counts")).toMatchObject({ unknown: 4, sent: 16 });
});

describe("a marketing text", () => {
  async function sendOffer(settings) {
    const { shop, id, after, sent } = await setUp();
    await shop.put(`/connections/${id}`, { settings: { accountSid: SID, perSecond: 100, ...settings } });
    const { contactId } = await after(0);
    const receipt = sent();
    await shop.put(`/contacts/${contactId}/consent`, { smsConsent: "subscribed" });
    await shop.request("PATCH", "/messaging", { quietHours: { from: "21:00", to: "08:00" } });
    await shop.publish(
      chain(node("start", "event-trigger", { event: "Offer" }), node("text", "send-sms", { body: "Sale" })),
    );
    const offer = () => shop.send(track("a", "Offer")).then(() => after(0));
    await offer();
    return { shop, contactId, receipt, offer, sent };
  }
  beforeEach(() => server.clock.set(new Date("2026-06-01T20:30:00Z")));

  test("expires at Twilio when quiet hours begin, and from a number has no link", async () => {
    const { shop, receipt, sent } = await sendOffer({ sender: "+15005550006" });
    expect([receipt.ValidityPeriod, sent()]).toMatchObject(["14400", { ValidityPeriod: "1800", Body: "Sale" }]);
    const settings = { accountSid: SID, sender: "+15005550006" };
    const { id } = await shop.post("/connections", { type: "twilio", name: "New", secret: TOKEN, settings });
    expect((await shop.list("/connections")).find((one) => one.id === id).settings.perSecond).toBe(1);
  });

  test.each([{ sender: "Tea Co" }, { sender: `MG${"0".repeat(32)}`, optOutLink: true }])(
    "from %j has a link that ends texts and not email",
    async (settings) => {
      const { shop, contactId, receipt, offer, sent } = await sendOffer(settings);
      const [, link] = /^Sale\nOpt out: (\S+)$/.exec(sent().Body);
      const [, message] = await shop.list("/messages");
      expect([receipt.Body, (await shop.get(`/messages/${message.id}`)).text]).toEqual(["On its way", sent().Body]);
      expect(await (await fetch(link)).text()).toContain("Your text preferences");
      expect(await (await fetch(link, { method: "POST" })).text()).toContain("no more marketing texts");
      expect(await shop.get(`/contacts/${contactId}`)).toMatchObject({
        smsConsent: "unsubscribed",
        emailConsent: "unknown",
      });
      await offer();
      expect(await shop.total("/messages?status=skipped")).toBe(1);
    },
  );
});

test("error 21610 counts as STOP, in the answer or in a callback", async () => {
  const refused = await setUp({ status: 400, json: { code: 21610, message: "Unsubscribed recipient" } });
  expect(await refused.after(0)).toMatchObject({ status: "failed" });
  expect(await refused.standing()).toEqual(["stop", "unsubscribed"]);
  const { after, sent, standing } = await setUp();
  await after(0);
  await post(sent().StatusCallback, { MessageSid: "SM1", MessageStatus: "failed", ErrorCode: "21610" });
  expect(await standing()).toEqual(["stop", "unsubscribed"]);
});

test("START lifts a STOP and nothing else, and a repeated reply changes nothing", async () => {
  const { shop, after, reply, standing } = await setUp();
  await after(0);
  await reply("SMa", "Please don't stop");
  expect(await standing()).toEqual([undefined, "unknown"]);
  await reply("SMb", " stop ");
  expect(await standing()).toEqual(["stop", "unsubscribed"]);
  await reply("SMc", "Start");
  expect(await standing()).toEqual([undefined, "subscribed"]);
  await reply("SMd", "STOP");
  await reply("SMc", "Start");
  expect(await standing()).toEqual(["stop", "unsubscribed"]);
  await shop.post("/suppressions", { address: PHONE });
  await reply("SMe", "START");
  expect((await standing())[0]).toBe("manual");
});

test("with no Twilio connection, a text goes to the mailbox only if email does", async () => {
  const local = await setUp();
  await local.shop.request("PATCH", "/messaging", { sms: {} });
  expect(await local.after(0)).toMatchObject({ status: "sent", provider: "mailbox" });

  const { shop, twilio, id, after } = await setUp();
  await shop.request("PATCH", "/messaging", { sms: {} });
  server.app.config.resend = { apiKey: "re_unused", baseUrl: twilio.url, requestsPerSecond: 100 };
  expect(await after(0)).toMatchObject({ status: "held", reason: expect.stringContaining("Twilio") });
  await shop.request("PATCH", "/messaging", { sms: { connectionId: id } });
  expect(await after(0)).toMatchObject({ status: "sent", provider: "twilio" });
});

test("a demo tenant's texts stay in the mailbox", async () => {
  const { shop, after } = await setUp();
  await query(server.databaseUrl, `UPDATE tenants SET demo = true WHERE id = '${shop.id}'`);
  expect(await after(0)).toMatchObject({ status: "sent", provider: "mailbox" });
});

test("a STOP from an erased number does not store the number again", async () => {
  const { shop, after, reply } = await setUp();
  const { contactId } = await after(0);
  await shop.post(`/contacts/${contactId}/erase`);
  expect((await reply("SMa", "STOP")).status).toBe(200);
  expect(await shop.total("/suppressions")).toBe(0);
});
