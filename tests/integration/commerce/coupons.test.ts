import { describe, expect, test } from "vitest";
import { CODE, codes, noticesOf, offer, SAMPLE, settle, shopWithPool } from "../../support/coupons";
import { chain, DAY, email, HOUR, node, onPurchase, SECOND, wait } from "../../support/flows";
import { addMember } from "../../support/members";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase, track } from "../../support/tenant";

const server = sharedApp();
const onJoining = node("start", "event-trigger", { event: "Joined" });
const joins = (...people) => people.map((person) => track(person, "Joined"));
const inFull = async (shop) => Promise.all((await shop.list("/messages")).map(({ id }) => shop.get(`/messages/${id}`)));

describe("a pool", () => {
  test("is topped up by its key, and drops repeats in any case, from any coupon", async () => {
    const shop = await shopWithPool(server, 2);
    expect(await shop.post("/coupons", { key: "spring", codes: ["SPRING-1", " new ", "NEW"] })).toEqual({
      id: shop.couponId,
      added: 1,
      repeated: 2,
    });
    expect(await shop.post("/coupons", { key: "other", codes: ["spring-2", "b"] })).toMatchObject({ added: 1 });
    expect(await shop.coupon()).toMatchObject({ status: "ready", left: 3, given: 0, placeholder: CODE });
  });

  test.each([
    [{ key: "a b", codes: ["A"] }, "key: must be up to 50 letters"],
    [{ key: "a", codes: ["A", "<b>"] }, "codes.1: must be 1 to 100 letters"],
    [{ key: "a" }, "codes: is needed"],
    [{ key: "a", offer: { kind: "percent", value: 10 } }, "storeId: is needed"],
    [{ key: "a", codes: ["A"], offer: { kind: "free-shipping" } }, "cannot be given together"],
  ])("refuses %j", async (body, message) => {
    const answer = await (await createTenant(server)).request("POST", "/coupons", body);
    expect(answer).toMatchObject({ status: 400, body: { message: expect.stringContaining(message) } });
  });

  test("holds mail when it is empty, warns managers, and lets the oldest go as codes arrive", async () => {
    const shop = await shopWithPool(server, 3);
    await shop.publish(chain(onJoining, offer()));
    await shop.send(...joins("a", "b"));
    await settle(server, shop, 10 * SECOND);
    expect(await noticesOf(server, shop)).toEqual(["The coupon “spring” has 1 code left"]);

    await shop.send(...joins("c", "d", "e"));
    await settle(server, shop, HOUR, HOUR);
    expect(await shop.subjects()).toEqual(codes(3));
    expect(await shop.coupon()).toMatchObject({ status: "empty", left: 0, given: 3, held: 2 });
    expect(await noticesOf(server, shop)).toContain("Messages are held for want of a code from “spring”");
    expect((await shop.get("/holds")).items).toEqual([
      { code: "coupon", count: 2, releasable: false, reason: "They go on when there are codes for “spring”." },
    ]);
    expect((await shop.request("POST", "/holds/coupon", { action: "release" })).status).toBe(409);
    const [held] = await shop.list("/messages?status=held");
    await shop.post(`/messages/${held.id}/resolution`, { action: "send" });
    await settle(server, shop);
    expect(await shop.get(`/messages/${held.id}`)).toMatchObject({
      status: "held",
      reason: expect.stringContaining("has no code for it"),
    });

    await shop.post("/coupons", { key: "spring", codes: codes(1, 4) });
    await settle(server, shop);
    expect(await shop.get(`/messages/${held.id}`)).toMatchObject({ status: "sent", subject: "Spring-4", reason: null });
    expect(await shop.post("/holds/coupon", { action: "discard" })).toEqual({ count: 1 });
  });

  test("cannot be deleted while in use, and afterwards never gives a code again", async () => {
    const shop = await shopWithPool(server, 2);
    await shop.post("/coupons", { key: "spring-2", codes: ["X"] });
    await shop.post("/templates", { name: "Other", subject: "Hi", body: "{{ coupons.spring-2 }}" });
    const template = await shop.post("/templates", { name: "Offer", subject: "Hi", body: '{{ coupons["spring"] }}' });
    const flowId = await shop.publish(chain(onJoining, offer()), "Welcome");
    await shop.send(...joins("a"));
    await settle(server, shop);
    const remove = () => shop.request("DELETE", `/coupons/${shop.couponId}`);
    expect((await remove()).body.message).toBe("It is used by the flow “Welcome” and the template “Offer”.");

    await shop.post(`/flows/${flowId}/archive`);
    await shop.put(`/templates/${template.id}`, { name: "Offer", subject: "Hi", body: "Nothing" });
    expect((await remove()).status).toBe(200);
    expect(await shop.post("/coupons", { key: "spring", codes: codes(2) })).toMatchObject({ added: 1, repeated: 1 });
    await shop.publish(chain(onJoining, offer()));
    await shop.send(...joins("b"));
    await settle(server, shop);
    expect(await shop.subjects()).toEqual(codes(2));
  });
});

describe("a message", () => {
  test("has its code in the subject, the body, the plain text and a tracked link, whatever filter changes its case", async () => {
    const shop = await shopWithPool(server, 2);
    const body = `<h1>${CODE}</h1><p>{{ coupons.spring | downcase }}</p><a href="https://shop.test/d/${CODE}">Use it</a>`;
    await shop.publish(chain(onJoining, offer("offer", { body, bodyType: "html" })));
    await shop.send(...joins("a", "b"));
    await settle(server, shop);
    for (const [index, { subject, html, text }] of (await inFull(shop)).entries()) {
      const code = codes(2)[index];
      expect(subject).toBe(code);
      expect(html).toContain(`<h1>${code}</h1><p>${code}</p>`);
      expect(text).toContain(`https://shop.test/d/${code}`);
      expect(html + text).not.toMatch(/sample-/i);
      const click = await fetch(html.match(/http[^"]+\/m\/click\/[^"]+/)[0], { redirect: "manual" });
      expect(click.headers.get("location")).toContain(`https://shop.test/d/${code}`);
    }
  });

  test("is not sent, and uses no code, if a filter would spoil the code", async () => {
    const shop = await shopWithPool(server, 1);
    await shop.publish(chain(onJoining, email("mail", "{{ coupons.spring | slice: 0, 9 }}")));
    await shop.send(...joins("a"));
    await settle(server, shop);
    const [{ id }] = await shop.list("/runs");
    const run = await shop.get(`/runs/${id}`);
    expect(run.status).toBe("failed");
    expect(JSON.stringify(run)).toContain("The filter “slice” would spoil the coupon’s code.");
    expect(await shop.subjects()).toEqual([]);
    expect(await shop.coupon()).toMatchObject({ left: 1, given: 0 });
  });

  test("uses no code if it is skipped, is over the limit, leaves the code out, or lacks another coupon's", async () => {
    const shop = await shopWithPool(server, 5);
    await shop.post("/coupons", { key: "none", codes: [] });
    const body = `{% if event.properties.vip %}${CODE}{% endif %}{% if event.properties.both %}{{ coupons.none }}{% endif %}.`;
    await shop.publish(chain(onJoining, email("mail", "Hello", { body })));
    await shop.send(identify("gone", { email: "gone@example.com" }));
    await settle(server, shop);
    await shop.post("/suppressions", { address: "gone@example.com" });
    const limits = JSON.stringify({ messagesPerMonth: 2 });
    await query(server.databaseUrl, "UPDATE tenants SET limits = $1 WHERE id = $2", [limits, shop.id]);
    await shop.send(
      track("gone", "Joined", { vip: true }),
      track("plain", "Joined"),
      track("both", "Joined", { vip: true, both: true }),
      track("vip", "Joined", { vip: true }),
      track("late", "Joined", { vip: true }),
    );
    await settle(server, shop);
    const statuses = (await shop.list("/messages")).filter(({ runId }) => runId).map(({ status }) => status);
    expect(statuses).toEqual(["skipped", "sent", "held", "sent", "held"]);
    expect(await shop.coupon()).toMatchObject({ left: 4, given: 1 });
  });

  test("draws nothing for a shopper's own text, and still reads a list that the event calls coupons", async () => {
    const shop = await shopWithPool(server, 1);
    await shop.publish(chain(onJoining, email("mail", "{{ note }} {{ coupons | join: '+' }}")));
    await shop.send(track("a", "Joined", { note: `SAMPLE-00000000 ${CODE}`, coupons: ["X", "Y"] }));
    await settle(server, shop);
    expect(await shop.subjects()).toEqual([`SAMPLE-00000000 ${CODE} X+Y`]);
    expect(await shop.coupon()).toMatchObject({ left: 1 });
  });

  test("is held for a blank if its key is unknown", async () => {
    const shop = await shopWithPool(server, 1);
    await shop.publish(chain(onJoining, email("mail", "{{ coupons.autumn }}")));
    await shop.send(...joins("a"));
    await settle(server, shop);
    expect(await shop.list("/messages")).toMatchObject([
      { status: "held", reason: expect.stringContaining("coupons.autumn") },
    ]);
  });
});

describe("a later message of the run", () => {
  const reminding = (config = {}) => chain(onJoining, offer(), wait(1, "days"), offer("reminder", config));

  test("repeats the code, is skipped once that is used, and gets a new one once it has expired", async () => {
    const shop = await shopWithPool(server, 4);
    await shop.publish(reminding());
    await shop.send(...joins("waits", "buys", "expires"));
    await settle(server, shop);
    await shop.send(purchase("buys", { coupon: "SPRING-2" }));
    const expire = `UPDATE coupon_codes SET "expiresAt" = $1 WHERE code = 'Spring-3' AND "tenantId" = $2`;
    await query(server.databaseUrl, expire, [server.clock.now(), shop.id]);
    await settle(server, shop, DAY);
    const reminders = (await shop.list("/messages")).slice(3).sort((a, b) => a.to.localeCompare(b.to));
    expect(reminders).toMatchObject([
      { to: "buys@example.com", status: "skipped", reason: expect.stringContaining("which has been used") },
      { to: "expires@example.com", status: "sent", subject: "Spring-4" },
      { to: "waits@example.com", status: "sent", subject: "Spring-1" },
    ]);
  });

  test("gets its own code if its step asks for one, or if it goes to someone else", async () => {
    const shop = await shopWithPool(server, 4);
    const steps = [offer(), offer("same"), offer("new", { newCode: true }), offer("friend", { to: "pal@example.com" })];
    await shop.publish(chain(onJoining, ...steps));
    await shop.send(...joins("a"));
    await settle(server, shop);
    expect(await shop.subjects()).toEqual(["Spring-1", "Spring-1", "Spring-2", "Spring-3"]);
  });
});

test("previews, test sends, test runs and backtests show a sample, and use no code", async () => {
  const shop = await shopWithPool(server, 1);
  const member = await addMember(server, shop.id, "marketer");
  const definition = chain(onPurchase(), node("note", "set-variable", { name: "copy", value: CODE }), offer());
  const draft = { subject: CODE, body: CODE };
  expect(await shop.post("/templates/preview", draft)).toMatchObject({
    email: { subject: expect.stringMatching(SAMPLE) },
    warnings: [],
  });
  await shop.post("/templates/test", { ...draft, to: member.email });
  const tested = await shop.post("/flows/test-run", { definition, sample: {} });
  expect(JSON.stringify(tested.steps.at(-1))).toMatch(SAMPLE);
  expect(JSON.stringify(tested.steps.slice(0, -1))).not.toMatch(SAMPLE);

  await shop.send(purchase("a"));
  await settle(server, shop, DAY);
  const flow = await shop.post("/flows", { name: "Draft", definition });
  const to = server.clock.now();
  const backtest = await shop.post(`/flows/${flow.id}/backtests`, { from: new Date(+to - 2 * DAY), to });
  await settle(server, shop);
  expect(await shop.get(`/backtests/${backtest.id}`)).toMatchObject({ status: "done" });
  expect(await shop.subjects()).toEqual([expect.stringMatching(SAMPLE)]);
  expect(await shop.coupon()).toMatchObject({ left: 1, given: 0 });

  const pathsAt = async (nodeId) =>
    (await member.call("mutation", "builder.variables", { definition, nodeId, sample: {} })).data.variables.map(
      ({ path }) => path,
    );
  expect(await pathsAt("offer")).toContain("coupons.spring");
  expect(await pathsAt("note")).not.toContain("coupons.spring");
  const picker = await member.call("query", "templates.variables");
  expect(picker.data.items).toContainEqual(expect.objectContaining({ path: "coupons.spring", fallback: null }));
});

test("a preview and publishing warn of a coupon that is unknown or empty", async () => {
  const shop = await shopWithPool(server, 0);
  const body = `${CODE} {{ coupons.autumn | truncate: 5 }}`;
  const problems = [
    "Messages that use the coupon “spring” are held. It has no codes left. Add more.",
    "There is no coupon with the key “autumn”, so messages that use it are held.",
  ];
  const { warnings } = await shop.post("/templates/preview", { subject: "Hi", body });
  expect(warnings.map(({ message }) => message)).toEqual([...problems, expect.stringContaining("“truncate”")]);

  const template = await shop.post("/templates", { name: "Offer", subject: "Hi", body: "{{ coupons.autumn }}" });
  const definition = chain(onJoining, offer(), node("second", "send-email", { templateId: template.id }));
  const flow = await shop.post("/flows", { name: "Offer", definition });
  const published = await shop.post(`/flows/${flow.id}/publish`);
  expect(published.warnings.map(({ message }) => message)).toEqual(problems);
});

test("reports give redemptions and their net revenue, by coupon, flow, currency and period", async () => {
  const shop = await shopWithPool(server, 6);
  const first = await shop.publish(chain(onJoining, offer()), "First");
  await shop.send(...joins("a", "b", "c", "d"));
  await settle(server, shop);
  await shop.publish(chain(node("start", "event-trigger", { event: "Returned" }), offer()), "Second");
  await shop.send(track("e", "Returned"));
  await settle(server, shop, 2 * DAY);
  const order = (who, coupon, total, more = {}) => purchase(who, { order_id: who, coupon, total, ...more });
  await shop.send(
    order("a", "spring-1", 50),
    order("b", "Spring-2", 30, { currency: "EUR" }),
    order("c", "Spring-3", 99),
    order("e", "Spring-5", 7),
    order("never-given", "Spring-6", 11),
    order("second-use", "Spring-1", 13),
    track("a", "Order Refunded", { order_id: "a", total: 20 }),
    track("c", "Order Cancelled", { order_id: "c" }),
  );
  await settle(server, shop);
  const [euros, pounds] = [{ currency: "EUR", amount: 30 }, (amount) => ({ currency: "GBP", amount })];
  expect(await shop.coupon()).toMatchObject({
    left: 0,
    given: 5,
    redeemed: 3,
    revenue: [euros, pounds(37)],
    flows: [
      { name: "First", given: 4, redeemed: 2, revenue: [euros, pounds(30)] },
      { name: "Second", given: 1, redeemed: 1, revenue: [pounds(7)] },
    ],
  });
  expect((await shop.get(`/reports/coupons?days=1&flowId=${first}`)).items).toMatchObject([
    { key: "spring", given: 0, redeemed: 2, revenue: [euros, pounds(30)] },
  ]);
  expect((await shop.get("/reports/coupons?to=2020-01-01")).items).toEqual([]);
});

test("a code follows its person through a merge, and is given to nobody else once its run has been removed", async () => {
  const shop = await shopWithPool(server, 2);
  await shop.publish(chain(onJoining, offer()));
  await shop.send(...joins("a"), identify("kept", { email: "kept@example.com" }));
  await settle(server, shop);
  const contacts = await shop.list("/contacts");
  const idOf = (name) => contacts.find(({ email }) => email === `${name}@example.com`).id;
  await shop.post(`/contacts/${idOf("kept")}/merge`, { otherId: idOf("a") });
  const codesOfKept = async () => (await shop.get(`/contacts/${idOf("kept")}/export`)).couponCodes;
  expect(await codesOfKept()).toMatchObject([{ code: "Spring-1" }]);

  await settle(server, shop, 31 * DAY);
  await shop.put("/privacy/retention", { runDays: 30 });
  await settle(server, shop);
  expect(await codesOfKept()).toEqual([]);
  expect(await shop.coupon()).toMatchObject({ left: 1, given: 1 });
});

test("a person's export has their code, and erasing them frees it for nobody", async () => {
  const shop = await shopWithPool(server, 2);
  await shop.publish(chain(onJoining, offer()));
  await shop.send(...joins("a"));
  await settle(server, shop);
  const [{ id }] = await shop.list("/contacts");
  expect((await shop.get(`/contacts/${id}/export`)).couponCodes).toMatchObject([{ code: "Spring-1" }]);
  await shop.post(`/contacts/${id}/erase`);
  expect(await query(server.databaseUrl, `SELECT FROM coupon_grants WHERE "tenantId" = $1`, [shop.id])).toEqual([]);
  await shop.send(...joins("b"));
  await settle(server, shop);
  expect(await shop.subjects()).toEqual(["Spring-2"]);
});
