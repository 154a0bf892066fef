import { beforeEach, describe, expect, test } from "vitest";
import { recordConsent } from "@/server/audience/consent/record-consent";
import { deliverMessages } from "@/server/engine/6-deliver-messages";
import { ENGINE_LOCK, lock } from "@/server/platform/db/locks";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, HOUR, node, onPurchase, wait } from "../../support/flows";
import { importFile } from "../../support/imports";
import { openTransaction } from "../../support/open-transaction";
import { postResendEvent, resendEvent, webhookSecret } from "../../support/resend-events";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { connectShopify, postForm, sendCampaign, unsubscribeLink } from "../../support/shopper";
import { query } from "../../support/sql";
import { createTenant, identify, purchase } from "../../support/tenant";

const SECRET = webhookSecret("platform");
const server = sharedApp({ resendWebhookSecret: SECRET });
let resend, shop;
beforeEach(async () => {
  resend = await startResendStandIn();
  server.app.config.resend = resend.config;
  shop = await createTenant(server);
  return () => resend.close();
});

const at = (name) => `${name}@example.com`;
const ago = (milliseconds) => new Date(server.clock.now().getTime() - milliseconds);
const mailed = () => resend.emails.map(({ to }) => to[0].replace("@example.com", ""));
const reasons = async () => (await shop.list("/messages?status=skipped")).map(({ reason }) => reason);
const profile = async (name) => shop.get(`/contacts/${(await shop.list(`/contacts?email=${at(name)}`))[0].id}`);
const thankBuyers = (config = {}, entry = {}) =>
  shop.publish(chain(onPurchase(entry), email("mail", "Thanks", config)));
const order = (userId, name, more = {}) => purchase(userId, {}, { context: { traits: { email: at(name) } }, ...more });

async function happen(...events) {
  server.clock.advance(HOUR);
  if (events.length > 0) await shop.send(...events);
  await server.drain(shop.id);
}
const buy = (userId, name) => happen(order(userId, name));
const move = (userId, name) => happen(identify(userId, { email: at(name) }));
const click = (fields = {}, index = 0) => postForm(unsubscribeLink(resend.emails[index]), fields);

describe("an opt-out", () => {
  beforeEach(async () => {
    await thankBuyers();
    await buy("1", "a");
  });

  test("follows the person, and stays on each address that they leave", async () => {
    await click();
    await buy("1", "b");
    await buy("1", "c");
    await buy("2", "a");
    await buy("3", "b");
    expect(mailed()).toEqual(["a"]);
    expect((await reasons()).map((reason) => reason.split(" ").slice(0, 2).join(" "))).toEqual([
      "The contact",
      "The contact",
      "Someone has",
      "Someone has",
    ]);
    expect(await profile("a")).toMatchObject({ emailConsent: "unknown", otherBlocks: [{ cause: "address" }] });
    expect(await shop.post("/segments/preview", { rule: { all: [] } })).toMatchObject({ mailable: 0, unsubscribed: 3 });

    await buy("2", "d");
    await shop.put(`/contacts/${(await profile("b")).id}/consent`, { emailConsent: "subscribed" });
    await happen(order("3", "b"), order("1", "c"));
    expect(mailed()).toEqual(["a", "d", "b"]);
  });

  test("in a mail to a former address holds at the present one, and so does its undoing", async () => {
    await move("1", "new");
    await click();
    await buy("1", "new");
    expect([mailed(), await shop.total("/contacts")]).toEqual([["a"], 1]);
    await click({ choice: "subscribe" });
    await buy("1", "new");
    expect(mailed()).toEqual(["a", "new"]);
    expect(await shop.list(`/contacts/${(await profile("new")).id}/consent`)).toMatchObject([
      { kind: "unsubscribed", address: at("a"), channel: "email", source: "one-click unsubscribe" },
      { kind: "subscribed", address: at("a"), source: "preference page" },
      { kind: "subscribed", address: at("new") },
    ]);
  });

  test("by an address's next owner cannot be undone from its former owner's link", async () => {
    await move("1", "b");
    await buy("2", "a");
    await click({}, 1);
    await click({ choice: "subscribe" }, 0);
    await happen(order("2", "a"), order("1", "b"));
    expect(mailed()).toEqual(["a", "a", "b"]);
  });

  test.each(["A@example.com\u200b", "\ufeffa@example.com", "ａ＠ｅｘａｍｐｌｅ．ｃｏｍ", "a\u00ad@example.com."])(
    "holds for the spelling %j, by import, event and API",
    async (spelling) => {
      await click();
      await importFile(server, shop, "contacts", `name,email,consent\nA,${spelling},subscribed\n`);
      await happen({ ...purchase(undefined), anonymousId: "new", context: { traits: { email: spelling } } });
      expect((await shop.request("POST", "/contacts", { email: spelling })).status).toBe(409);
      expect(await shop.list(`/contacts?email=${encodeURIComponent(spelling)}`)).toMatchObject([
        { email: at("a"), emailConsent: "unsubscribed" },
      ]);
      expect([mailed(), await shop.total("/contacts")]).toEqual([["a"], 1]);
    },
  );

  test("does not wait for long work that holds up the tenant's flows", async () => {
    const held = await openTransaction(server, shop.id, (scope) => lock(scope, ENGINE_LOCK));
    expect((await click()).status).toBe(200);
    await held.commit();
    expect(await profile("a")).toMatchObject({ emailConsent: "unsubscribed" });
  });

  test("outlasts erasure, at the address after readmission and for the same id at another", async () => {
    await click();
    await shop.post(`/contacts/${(await profile("a")).id}/erase`);
    await buy("1", "b");
    expect(await shop.post("/privacy/readmit", { address: at("a") })).toEqual({ readmitted: true });
    await buy("2", "a");
    expect(mailed()).toEqual(["a"]);
    expect(await profile("b")).toMatchObject({ emailConsent: "unsubscribed", emailConsentSource: "before an erasure" });
  });

  test("stays on an address that is someone else's when its maker is erased", async () => {
    await click();
    await move("1", "b");
    await move("2", "a");
    await shop.post(`/contacts/${(await profile("b")).id}/erase`);
    await buy("2", "a");
    expect(await reasons()).toEqual([expect.stringMatching(/^Someone has unsubscribed at this address/)]);
  });
});

test("a declined topic follows the person and stays on the address, in a backtest too", async () => {
  const { id: topicId } = await shop.post("/topics", { name: "Offers" });
  const flowId = await thankBuyers({ topicId });
  await buy("1", "a");
  await move("1", "b");
  await click({ choice: "topics", shown: topicId });
  await happen(order("1", "c"), order("2", "a"), order("3", "d"));
  expect(mailed()).toEqual(["a", "d"]);
  expect((await profile("c")).declinedTopics).toMatchObject([{ name: "Offers" }]);
  server.clock.advance(HOUR);
  const { id } = await shop.post(`/flows/${flowId}/backtests`, { from: "2026-01-01", to: "2027-01-01" });
  await server.drain(shop.id);
  expect(await shop.get(`/backtests/${id}`)).toMatchObject({ messages: 2, stopped: { topic: 2 } });
});

test.each([[["2"]], [["1", "2"]]])(
  "a declined topic holds at the person's new address when %j buy there",
  async (buyers) => {
    const { id: topicId } = await shop.post("/topics", { name: "Offers" });
    await thankBuyers({ topicId });
    await buy("1", "a");
    await click({ choice: "topics", shown: topicId });
    await move("1", "b");
    await happen(...buyers.map((userId) => order(userId, "b")));
    expect([mailed(), await reasons()]).toEqual([["a"], buyers.map(() => "The contact has declined Offers.")]);
  },
);

test("a complaint follows the person until its suppression is lifted", async () => {
  await thankBuyers();
  await buy("1", "a");
  await move("1", "b");
  const complaint = resendEvent("email.complained", resend.emails[0]);
  await postResendEvent(`${server.url}/api/providers/resend`, SECRET, server.clock.now(), complaint);
  await buy("1", "b");
  expect(await reasons()).toEqual(["They reported a message as spam at an earlier address."]);
  expect(await shop.post("/segments/preview", { rule: { all: [] } })).toMatchObject({ suppressed: 1 });
  await shop.request("DELETE", `/suppressions/${(await shop.list("/suppressions"))[0].id}`);
  await buy("1", "b");
  expect(mailed()).toEqual(["a", "b"]);
});

test("someone who never subscribed gets nothing, until any yes of their own", async () => {
  const shopify = await connectShopify(server, shop);
  await thankBuyers();
  const { id } = await shop.post("/contacts", { email: at("a") });
  await inTenant(server.app, shop.id, (scope) =>
    recordConsent(scope, [{ contactId: id, consent: "never-subscribed", at: scope.now, source: "import" }]),
  );
  await buy("1", "a");
  expect(await reasons()).toEqual(["The contact has not subscribed."]);
  await shopify.order(77, at("a"), { buyer_accepts_marketing: true });
  await happen();
  expect(mailed()).toEqual(["a"]);
});

test("a box that every order ticks is recorded twice, and its last date counts", async () => {
  const { id } = await shop.post("/contacts", { email: at("a") });
  const say = (consent, days) =>
    inTenant(server.app, shop.id, (scope) =>
      recordConsent(scope, [{ contactId: id, consent, at: ago(days * DAY), source: "shop" }]),
    );
  for (const days of [9, 7, 5, 1]) await say("subscribed", days);
  expect(await shop.total(`/contacts/${id}/consent`)).toBe(2);
  await say("never-subscribed", 3);
  expect(await profile("a")).toMatchObject({ emailConsent: "subscribed" });
});

describe("a store's customer", () => {
  let shopify;
  beforeEach(async () => {
    shopify = await connectShopify(server, shop);
    await thankBuyers();
  });

  test("is one contact under any address", async () => {
    await shopify.order(77, at("old")).then(() => happen());
    await click();
    await shopify.order(77, at("new"), { buyer_accepts_marketing: true }).then(() => happen());
    expect([mailed(), await shop.total("/contacts")]).toEqual([["old"], 1]);
    expect(await profile("new")).toMatchObject({ emailConsent: "unsubscribed", spend: [{ orders: 2 }] });
  });

  test("joins the member or guest who has their new address, but never another customer", async () => {
    await happen(identify("1", { email: at("member") }));
    for (const [customer, name] of [
      [77, "a"],
      [78, "b"],
      [77, "member"],
      [77, "b"],
    ])
      await shopify.order(customer, at(name)).then(() => happen());
    expect(await shop.list("/contacts")).toMatchObject([{ externalId: "1", email: at("b") }, { email: at("b") }]);
    expect((await profile("b")).spend).toMatchObject([{ orders: 3 }]);
  });

  test.each([
    [0, 1, 2],
    [0, 2, 1],
    [2, 0, 1],
    [2, 1, 0],
    [1, 2, 0],
    [1, 0, 2],
  ])("has the last word of no, yes and no, when they arrive as %i, %i, %i", async (...arrival) => {
    const words = ["unsubscribed", "subscribed", "unsubscribed"].map((state, index) => [state, ago((3 - index) * DAY)]);
    for (const index of arrival) await shopify.consent(77, at("a"), ...words[index]).then(() => happen());
    const contact = await profile("a");
    expect(contact).toMatchObject({ emailConsent: "unsubscribed", emailConsentAt: words[2][1].toISOString() });
    const history = await shop.list(`/contacts/${contact.id}/consent`);
    expect(history.map(({ kind }) => kind)).toEqual(words.map(([state]) => state));
    const first = await shop.get(`/contacts/${contact.id}/consent?limit=2`);
    expect((await shop.get(`/contacts/${contact.id}/consent?cursor=${first.nextCursor}`)).items).toEqual([history[0]]);
  });

  test("has opted out once that is acknowledged, whatever events are ahead of it", async () => {
    await shop.request("PATCH", "/messaging", { cap: { count: 1, days: 1, then: "postpone" } });
    await shopify.order(77, at("old"));
    await shopify.order(77, at("old")).then(() => happen());
    await shopify.order(78, at("waiting"));
    await shopify.consent(77, at("new"), "unsubscribed");
    await shopify.consent(78, at("other"), "unsubscribed");
    server.clock.advance(2 * DAY);
    await deliverMessages(server.app, shop.id);
    expect([await shop.total("/events?status=pending"), await shop.total("/messages?status=skipped")]).toEqual([4, 1]);
    await happen();
    expect([mailed(), await shop.total("/contacts")]).toEqual([["old"], 2]);
  });
});

describe("what is meant once", () => {
  const DUPLICATE = expect.stringMatching(/^It is meant once/);

  test("reaches a shared address once from each campaign, and why says so", async () => {
    await happen(
      identify("1", { email: at("a") }),
      identify("2", { email: at("a") }),
      identify("3", { email: at("b") }),
    );
    const flowId = await sendCampaign(server, shop);
    await sendCampaign(server, shop, "More news");
    expect([mailed(), await reasons()]).toEqual([
      ["a", "b", "a", "b"],
      [DUPLICATE, DUPLICATE],
    ]);
    expect(JSON.stringify(await shop.get(`/flows/${flowId}/why`))).toContain('"duplicate"');
  });

  test("reaches it once from a once-only flow, as its backtest says, but every time from other flows", async () => {
    const flowId = await thankBuyers({}, { reentry: "once" });
    await shop.publish(chain(onPurchase({ reentry: "once" }), email("mail", "To staff", { to: at("staff") })));
    await shop.publish(chain(onPurchase({ reentry: "once" }), email("mail", "Receipt", { transactional: true })));
    await shop.publish(chain(onPurchase(), email("mail", "Always")));
    await buy("1", "a");
    await happen(...Array.from({ length: 260 }, (_, index) => identify(`filler-${index}`, {})));
    await buy("2", "a");
    expect((await shop.subjects()).sort()).toEqual([
      "Always",
      "Always",
      "Receipt",
      "Receipt",
      "Thanks",
      "To staff",
      "To staff",
    ]);
    server.clock.advance(HOUR);
    const { id } = await shop.post(`/flows/${flowId}/backtests`, { from: "2026-01-01", to: "2027-01-01" });
    await server.drain(shop.id);
    expect(await shop.get(`/backtests/${id}`)).toMatchObject({ entered: 2, messages: 1, stopped: { duplicate: 1 } });
  });

  test("reaches it once each time that a schedule fires", async () => {
    await happen(identify("1", { email: at("a") }), identify("2", { email: at("a") }));
    const { id: segmentId } = await shop.post("/segments", { name: "All", rule: { all: [] } });
    await shop.publish(chain(node("start", "schedule-trigger", { cron: "0 9 * * *", segmentId }), email("mail")));
    for (let day = 0; day < 2; day++) await server.drain(shop.id).then(() => server.clock.advance(DAY));
    await server.drain(shop.id);
    expect([mailed(), await reasons()]).toEqual([
      ["a", "a"],
      [DUPLICATE, DUPLICATE],
    ]);
    server.clock.advance(9 * DAY);
    for (let day = 0; day < 2; day++) await server.drain(shop.id).then(() => server.clock.advance(DAY));
    expect(await query(server.databaseUrl, `SELECT FROM once_sent WHERE "tenantId" = $1`, [shop.id])).toHaveLength(1);
  });

  test("reaches a person once when two of their contacts had entered", async () => {
    await shop.publish(chain(onPurchase({ reentry: "once" }), wait(2, "hours"), email("mail")));
    await buy("1", "a");
    await buy("2", "b");
    await happen();
    await shop.post(`/contacts/${(await profile("b")).id}/merge`, { otherId: (await profile("a")).id });
    await happen();
    expect([mailed(), await reasons()]).toEqual([["a"], [DUPLICATE]]);
  });
});

describe("an older fact", () => {
  const traits = (firstName, name, plan) => ({ context: { traits: { firstName, email: at(name), plan } } });
  const then = (milliseconds) => ({ timestamp: ago(milliseconds).toISOString() });

  test.each(["this release", "an earlier one"])(
    "replaces nothing that %s has stored, and fills what is empty",
    async (by) => {
      await happen(purchase("1", {}, { ...traits("Anne", "new", "gold"), ...then(9 * DAY) }));
      await happen(purchase("1", {}, { ...traits("Anne", "new", "gold"), ...then(2 * DAY) }));
      if (by !== "this release") await query(server.databaseUrl, `UPDATE contacts SET "factTimes" = NULL`);
      await happen(
        purchase("1", {}, { ...traits("Ann", "old", "basic"), ...then(400 * DAY) }),
        purchase("1", {}, { ...traits("Annie", "between", null), ...then(5 * DAY) }),
        { ...identify("1", { lastName: "Lee" }), ...then(500 * DAY) },
      );
      expect(await shop.list("/contacts")).toMatchObject([
        { email: at("new"), firstName: "Anne", lastName: "Lee", attributes: { plan: "gold" } },
      ]);
      expect((await shop.list("/events"))[2].reason).toBe(
        "The contact has a newer email, firstName and plan, which stays.",
      );
    },
  );

  test("in a file of orders gives way to the newest, in any order of rows", async () => {
    const rows = ["2025-06-01,old", "2025-12-01,new", "2025-01-01,old"].map(
      (row, id) => `${id},7,${row}@example.com,5`,
    );
    await importFile(server, shop, "orders", ["order_id,customer_id,ordered_at,email,total", ...rows].join("\n"));
    expect(await shop.list("/contacts")).toMatchObject([{ externalId: "7", email: at("new") }]);
  });

  test("does not undo an edit, nor merge the address's next owner", async () => {
    await buy("1", "old");
    const { id } = await profile("old");
    server.clock.advance(HOUR);
    await shop.request("PATCH", `/contacts/${id}`, { email: at("new"), firstName: null });
    await happen({ ...order(undefined, "old"), anonymousId: "guest" });
    await happen(purchase("1", {}, { ...traits("Ann", "old"), ...then(DAY) }));
    expect(await shop.list("/contacts")).toMatchObject([{ email: at("new"), firstName: null }, { email: at("old") }]);
  });
});

test("a merge by hand keeps the history, the opt-out and the other's id", async () => {
  await thankBuyers();
  await happen(order("1", "a"), identify("1", { firstName: "Ann" }));
  await happen(order("2", "b"), identify("2", { firstName: "Annie", lastName: "Lee" }));
  const [kept, other] = [await profile("a"), await profile("b")];
  await click({}, 1);
  server.clock.advance(HOUR);
  await shop.put(`/contacts/${kept.id}/consent`, { emailConsent: "subscribed" });
  expect((await shop.request("POST", `/contacts/${kept.id}/merge`, { otherId: kept.id })).status).toBe(400);
  await shop.post(`/contacts/${kept.id}/merge`, { otherId: other.id });
  expect((await shop.request("POST", `/contacts/${kept.id}/merge`, { otherId: other.id })).status).toBe(404);
  await happen(purchase("2", {}, { context: {} }));
  expect(await profile("a")).toMatchObject({
    externalId: "1",
    firstName: "Ann",
    lastName: "Lee",
    emailConsent: "unsubscribed",
    spend: [{ orders: 3 }],
  });
  await buy("3", "b");
  expect([mailed(), await shop.total("/contacts")]).toEqual([["a", "b"], 2]);
});

test("a contact with no external id takes that of the one merged into it", async () => {
  const [kept, other] = [
    await shop.post("/contacts", { email: at("a") }),
    await shop.post("/contacts", { externalId: "7" }),
  ];
  await shop.post(`/contacts/${kept.id}/merge`, { otherId: other.id });
  expect(await shop.list("/contacts")).toMatchObject([{ id: kept.id, email: at("a"), externalId: "7" }]);
});

test("confirmations are limited for each inbox, however it is spelt", async () => {
  await shop.post("/forms", { name: "Footer" });
  const [{ url }] = await shop.list("/forms");
  const spellings = [
    "ann@gmail.com",
    "a.n.n@gmail.com",
    "ann+1@googlemail.com",
    "ANN+2@gmail.com",
    "ann@gmail.com\u200b",
  ];
  for (const email of [...spellings, "a.nn@example.com"]) await postForm(url, { email });
  await happen();
  expect(mailed()).toEqual([...spellings.slice(0, 3), "a.nn"]);
});
