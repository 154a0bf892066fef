import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { deliverMessages } from "@/server/engine/6-deliver-messages";
import { claimMessages } from "@/server/engine/sending/claim-messages";
import { CODE, codes, offer, SAMPLE, settle, shopWithPool } from "../../support/coupons";
import { chain, DAY, HOUR, node, onPurchase, SECOND, wait } from "../../support/flows";
import { openTransaction } from "../../support/open-transaction";
import { startResendStandIn } from "../../support/resend-stand-in";
import { query } from "../../support/sql";
import { identify, purchase } from "../../support/tenant";
import { startTestApp } from "../../support/test-app";

let server, resend;
beforeAll(async () => {
  resend = await startResendStandIn();
  server = await startTestApp({ resend: resend.config });
});
afterAll(() => Promise.all([server.close(), resend.close()]));

const received = () => resend.emails.splice(0);
const subjectsOf = ({ sendable }) => sendable.map(({ draft }) => draft.subject);
const claiming = (shop, flowId, limit, channel = "email") =>
  openTransaction(server, shop.id, (scope) => claimMessages(scope, { flowId, channel }, limit, () => undefined));

describe("two workers", () => {
  test("take different codes, and neither waits for the other", async () => {
    const shop = await shopWithPool(server, 6);
    const flowId = await shop.publish(chain(onPurchase(), offer()));
    await shop.send(purchase("z"));
    await settle(server, shop);
    await shop.send(...["a", "b", "c", "d"].map((who) => purchase(who)));
    await processEvents(server.app, shop.id);
    const first = await claiming(shop, flowId, 2);
    const second = await claiming(shop, flowId, 2);
    expect([subjectsOf(first.result), subjectsOf(second.result)]).toEqual([codes(2, 2), codes(2, 4)]);
    received();
  });

  test("give no code twice when several flows drain one pool at once", async () => {
    const shop = await shopWithPool(server, 250);
    for (const name of ["One", "Two", "Three"]) await shop.publish(chain(onPurchase(), offer()), name);
    await shop.send(...Array.from({ length: 100 }, (_, index) => purchase(`p${index}`)));
    await processEvents(server.app, shop.id);
    await Promise.all(Array.from({ length: 4 }, () => deliverMessages(server.app, shop.id)));
    await settle(server, shop);
    expect(
      received()
        .map(({ subject }) => subject)
        .sort(),
    ).toEqual(codes(250).sort());
    expect(await shop.coupon()).toMatchObject({ left: 0, given: 250, held: 50 });
  });

  test("agree on one code for a run's email and its text", async () => {
    const shop = await shopWithPool(server, 2);
    const text = node("text", "send-sms", { body: CODE, transactional: true });
    const flowId = await shop.publish(chain(onPurchase(), offer(), text));
    await shop.send(identify("a", { email: "a@example.com", phone: "+447400123456" }), purchase("a"));
    await processEvents(server.app, shop.id);
    const first = await claiming(shop, flowId, 1);
    const second = claiming(shop, flowId, 1, "sms");
    const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
    await vi.waitFor(async () => expect(await query(server.databaseUrl, waiting)).toHaveLength(1), 30_000);
    await first.commit();
    expect([subjectsOf(first.result), subjectsOf((await second).result)]).toEqual([["Spring-1"], ["Spring-1"]]);
  });
});

describe("a message keeps its code", () => {
  test.each(["rate-limit", "server-error", "accept-then-drop"])("through %s", async (fault) => {
    const shop = await shopWithPool(server, 5);
    await shop.publish(chain(onPurchase(), offer("offer", { newCode: true })));
    resend.failNext(fault);
    await shop.send(purchase("a"), purchase("b"));
    await settle(server, shop, 5 * SECOND, HOUR);
    expect(received()).toMatchObject(codes(2).map((code) => ({ subject: code, text: expect.stringContaining(code) })));
    expect(await shop.subjects()).toEqual(codes(2));
    expect(await shop.coupon()).toMatchObject({ left: 3, given: 2 });
  });

  test("when it fails and is sent again", async () => {
    const shop = await shopWithPool(server, 5);
    await shop.publish(chain(onPurchase(), offer("offer", { newCode: true })));
    resend.failNext("bad-request");
    await shop.send(purchase("a"));
    await settle(server, shop);
    await shop.send(purchase("b"));
    await settle(server, shop);
    expect(await shop.post("/messages/resend", {})).toEqual({ count: 1 });
    await settle(server, shop);
    expect(received()).toMatchObject([
      { to: ["b@example.com"], subject: "Spring-2" },
      { to: ["a@example.com"], subject: "Spring-1" },
    ]);
  });
});

describe("words that a manager edited", () => {
  async function approved(shop, greeting) {
    const body = `<p>Hello</p><p>${greeting}</p><a href="https://shop.test/d/${CODE}">${CODE}</a>`;
    const { nodes, edges } = chain(wait(1, "days"), offer("offer", { body, bodyType: "html" }));
    const flowId = await shop.publish({
      nodes: [onPurchase(), node("ask", "approval", { title: "Send it?" }), ...nodes],
      edges: [{ source: "start", target: "ask" }, { source: "ask", exit: "approved", target: "wait" }, ...edges],
    });
    await shop.send(
      identify("ada", { email: "ada@example.com", firstName: "Ada", pin: "secret-pin" }),
      purchase("ada"),
    );
    await settle(server, shop);
    const [{ id }] = await shop.list("/approvals?status=pending");
    const { seen, messages } = await shop.get(`/approvals/${id}/preview`);
    const edits = messages[0].passages.length ? [{ message: 0, passages: [{ passage: 0, text: "Dear {{ x }}" }] }] : [];
    await shop.post(`/approvals/${id}/preview/approval`, { seen, edits });
    return { flowId, shown: messages[0] };
  }

  test("wait for a code, and go as edited with it in place", async () => {
    const shop = await shopWithPool(server, 0);
    const { shown } = await approved(shop, "{{ contact.firstName }}");
    expect(shown.subject).toMatch(SAMPLE);
    await shop.send(identify("ada", { firstName: "Grace" }));
    await settle(server, shop, DAY);
    const [held] = await shop.list("/messages?status=held");
    expect((await shop.get(`/messages/${held.id}`)).html).toContain("Dear {{ x }}");

    resend.failNext("rate-limit");
    await shop.post("/coupons", { key: "spring", codes: codes(2) });
    await settle(server, shop, 5 * SECOND);
    const [{ subject, html, text }, ...others] = received();
    expect([subject, others]).toEqual(["Spring-1", []]);
    expect(html).toContain("<p>Dear {{ x }}</p><p>Ada</p>");
    expect(html.match(/Unsubscribe/g)).toHaveLength(1);
    expect(html + text).not.toMatch(SAMPLE);
    const click = await fetch(html.match(/http[^"]+\/m\/click\/[^"]+/)[0], { redirect: "manual" });
    expect(click.headers.get("location")).toContain("/d/Spring-1");
  });

  test("stay sealed, through a hold and a retry, if they have an encrypted value", async () => {
    const shop = await shopWithPool(server, 0);
    await shop.post("/fields", { key: "pin", type: "text", encryption: { queryType: "none" } });
    await approved(shop, "{{ contact.attributes.pin }}");
    const stored = async () =>
      JSON.stringify(await query(server.databaseUrl, `SELECT * FROM messages WHERE "tenantId" = $1`, [shop.id]));
    await settle(server, shop, DAY);
    expect(await shop.coupon()).toMatchObject({ held: 1 });
    expect(await stored()).not.toContain("secret-pin");

    resend.failNext("rate-limit");
    await shop.post("/coupons", { key: "spring", codes: codes(2) });
    await settle(server, shop, 5 * SECOND);
    expect(received()).toMatchObject([{ subject: "Spring-1", html: expect.stringContaining("<p>secret-pin</p>") }]);
    expect(await stored()).not.toContain("secret-pin");
  });
});

test("a sealed message that the provider turns away is written again with its code and its run's variables", async () => {
  const shop = await shopWithPool(server, 2);
  await shop.post("/fields", { key: "pin", type: "text", encryption: { queryType: "none" } });
  const body = `{{ variables.word }} {{ contact.attributes.pin }} ${CODE}`;
  const word = node("word", "set-variable", { name: "word", value: "Hello" });
  await shop.publish(chain(onPurchase(), word, offer("offer", { body })));
  resend.failNext("rate-limit");
  await shop.send(identify("a", { email: "a@example.com", pin: "secret-pin" }), purchase("a"));
  await settle(server, shop, 5 * SECOND);
  expect(received()).toMatchObject([{ text: expect.stringContaining("Hello secret-pin Spring-1") }]);
});
