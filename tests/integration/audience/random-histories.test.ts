import fc from "fast-check";
import { expect, test } from "vitest";
import { chain, email, HOUR, onPurchase, SECOND, wait } from "../../support/flows";
import { importFile } from "../../support/imports";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { connectShopify, postForm, sendCampaign, unsubscribeLink } from "../../support/shopper";
import { query } from "../../support/sql";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();

const ADDRESSES = ["a", "b", "c", "d"].map((name) => `${name}@example.com`);
const SPELLINGS = [
  (text) => text,
  (text) => text.toUpperCase(),
  (text) => `${text}\u200b`,
  (text) => text.replace("@", "＠"),
];

const steps = fc.array(
  fc.record({
    act: fc.constantFrom(
      ...["buy", "buy", "buy", "order", "order", "move", "unsubscribe", "unsubscribe", "storeNo", "storeYes"],
      ...["signUp", "importNo", "importYes", "merge", "campaign"],
    ),
    who: fc.constantFrom(1, 2, 3),
    address: fc.constantFrom(...ADDRESSES),
    spelling: fc.nat(SPELLINGS.length - 1),
    hoursLate: fc.constantFrom(0, 0, 3, 30),
    pick: fc.nat(99),
    isProcessed: fc.constantFrom(true, true, false),
  }),
  { minLength: 24, maxLength: 24 },
);

/** Plays one history. A person is `user 1` or `customer 1`, and each purchase's mail names its buyer. */
async function play(history, resend, totals) {
  const shop = await createTenant(server);
  const shopify = await connectShopify(server, shop);
  await shop.post("/forms", { name: "Footer" });
  const [form] = await shop.list("/forms");
  const buyer = "{{ order.items[0].name }}";
  await shop.publish(
    chain(onPurchase(), email("now", `Thanks|${buyer}`), wait(2, "hours"), email("later", `Tips|${buyer}`)),
  );
  await shop.publish(chain(onPurchase({ reentry: "once" }), email("once", `Once: welcome|${buyer}`)));

  const words = [];
  const say = (isYes, at, ...subjects) => words.push({ isYes, at, subjects });
  const lastWordIsNo = (subject) =>
    words
      .filter(({ subjects }) => subjects.includes(subject))
      .sort((a, b) => a.at - b.at)
      .at(-1)?.isYes === false;
  // A no counts only for whom the test knows to have said it. A yes counts for all whom the product takes to be them.
  const namesOf = async (condition, value) =>
    (
      await query(
        server.databaseUrl,
        `SELECT unnest(ARRAY['user ' || "externalId", email]
           || ARRAY(SELECT 'user ' || "externalId" FROM former_ids WHERE "contactId" = c.id)
           || ARRAY(SELECT replace("anonymousId", 'shopify:', 'customer ') FROM visitors WHERE "contactId" = c.id)) AS name
         FROM contacts c WHERE "tenantId" = $1 AND ${condition}`,
        [shop.id, value],
      )
    ).flatMap(({ name }) => (name && !name.includes("@") ? name : []));

  const received = [];
  let seen = resend.emails.length;
  function checkNewMail() {
    for (const mail of resend.emails.slice(seen).filter(({ headers }) => headers?.["List-Unsubscribe"])) {
      const [[to], [title, person]] = [mail.to, mail.subject.split("|")];
      expect([to, person].filter(lastWordIsNo), mail.subject).toEqual([]);
      if (title.startsWith("Once"))
        expect(
          received.filter((one) => one.title === title && (one.to === to || (person && one.person === person))),
        ).toEqual([]);
      received.push({ to, title, person, mail });
    }
    seen = resend.emails.length;
  }
  const drain = () => server.drain(shop.id).then(checkNewMail);

  for (const [index, { act, who, address, spelling, hoursLate, pick, isProcessed }] of history.entries()) {
    server.clock.advance(HOUR + SECOND);
    const [now, spelt] = [server.clock.now(), SPELLINGS[spelling](address)];
    const at = new Date(now.getTime() - hoursLate * HOUR);
    const [user, customer, timestamp] = [`user ${who}`, `customer ${who}`, at.toISOString()];
    const acts = {
      buy: () =>
        shop.send(
          purchase(`${who}`, { products: [{ name: user }] }, { timestamp, context: { traits: { email: spelt } } }),
        ),
      order: () =>
        shopify.order(who, spelt, {
          created_at: timestamp,
          buyer_accepts_marketing: pick < 50,
          line_items: [{ title: customer }],
        }),
      move: () => shop.send({ ...identify(`${who}`, { email: spelt }), timestamp }),
      async unsubscribe() {
        const { mail, to, person } = received[pick % received.length] ?? {};
        if (mail) await postForm(unsubscribeLink(mail)).then(() => say(false, now, to, ...(person ? [person] : [])));
      },
      storeNo: () => shopify.consent(who, spelt, "unsubscribed", at).then(() => say(false, at, address, customer)),
      async storeYes() {
        await drain();
        await shopify.consent(who, spelt, "subscribed", at);
        await server.drain(shop.id);
        const isCustomer = `id IN (SELECT "contactId" FROM visitors WHERE "anonymousId" = $2)`;
        say(true, at, address, ...(await namesOf(isCustomer, `shopify:${who}`)));
      },
      async signUp() {
        await postForm(form.url, { email: spelt });
        await drain();
        const confirmation = resend.emails.findLast(
          ({ to, text }) => to[0] === address && text.includes("/m/confirm/"),
        );
        const page = await postForm(confirmation.text.match(/http\S+\/m\/confirm\/\S+/)[0]);
        if ((await page.text()).includes("You are subscribed"))
          say(true, now, address, ...(await namesOf("email = $2", address)));
      },
      async importNo() {
        await drain();
        await importFile(server, shop, "contacts", `email,consent\n${spelt},unsubscribed\n`);
        say(false, now, address);
      },
      importYes: () => importFile(server, shop, "contacts", `email,consent\n${spelt},subscribed\n`),
      async merge() {
        const ids = (await shop.list("/contacts")).map(({ id }) => id);
        const [id, otherId] = [ids[pick % ids.length], ids[(pick + 1) % ids.length]];
        if (id !== otherId) await shop.post(`/contacts/${id}/merge`, { otherId });
      },
      campaign: () => sendCampaign(server, shop, `Once: campaign ${index}`),
    };
    await acts[act]();
    checkNewMail();
    if (isProcessed) await drain();
  }
  server.clock.advance(3 * HOUR);
  await drain();
  expect(await shop.total("/events?status=processed")).toBe(await shop.total("/events"));
  totals.sent += received.length;
  for (const { reason } of await shop.list("/messages?status=skipped"))
    totals.reasons.add(reason.split(" ").slice(0, 4).join(" "));
}

test("no marketing reaches a person or an address whose last word was no, and nothing meant once arrives twice", async () => {
  const resend = await startResendStandIn();
  server.app.config.resend = resend.config;
  const totals = { sent: 0, reasons: new Set() };
  await fc
    .assert(
      fc.asyncProperty(steps, (history) => play(history, resend, totals)),
      { seed: 17, numRuns: 12, endOnFailure: true },
    )
    .finally(resend.close);
  expect(totals.sent).toBeGreaterThan(60);
  expect([...totals.reasons]).toEqual(
    expect.arrayContaining(["The contact has unsubscribed.", "Someone has unsubscribed at", "It is meant once,"]),
  );
});
