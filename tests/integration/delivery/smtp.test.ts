import { buffer } from "node:stream/consumers";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { chain, email, HOUR, onPurchase } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();
const PASSWORD = "smtp-password";
const refusal = (responseCode, message) => Object.assign(new Error(message), { responseCode });
const named = (user) => purchase(user, {}, { context: { traits: { email: `${user}@example.com`, firstName: user } } });
beforeEach(() => void (server.app.config.allowedPrivateHosts = ["127.0.0.1"]));

async function setUp({ settings = {}, secret = PASSWORD, options = {} } = {}) {
  const mail = {
    received: [],
    connections: 0,
    sessions: [],
    atSender: undefined,
    atRecipient: undefined,
    atEnd: undefined,
    hangsUp: false,
  };
  const smtp = new SMTPServer({
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    disabledCommands: ["STARTTLS"],
    onConnect: (_session, done) => ((mail.connections += 1), done()),
    onAuth: ({ password }, _session, done) =>
      password === PASSWORD ? done(null, { user: "shop" }) : done(refusal(535, `Wrong password ${password}`)),
    onMailFrom: (_address, _session, done) => done(mail.atSender),
    onRcptTo: (_address, _session, done) => done(mail.atRecipient),
    async onData(stream, session, done) {
      mail.sessions.push({ greeting: session.hostNameAppearsAs, ...session.envelope });
      const raw = await buffer(stream);
      if (mail.atEnd) return done(mail.atEnd);
      mail.received.push(await simpleParser(raw));
      if (mail.hangsUp) smtp.connections.forEach((connection) => connection.close());
      else done();
    },
    ...options,
  }).on("error", () => undefined);
  // The server decodes punycode, so only the bytes on the wire show what was sent.
  let wire = "";
  smtp.server.on("connection", (socket) => {
    const push = socket.push.bind(socket);
    socket.push = (chunk) => ((wire += chunk ?? ""), push(chunk));
  });
  mail.commands = () => wire.match(/^(MAIL FROM|RCPT TO):<.*?>/gm);
  await new Promise<void>((resolve) => smtp.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => new Promise<void>((resolve) => smtp.close(resolve)));

  const shop = await createTenant(server);
  const { id } = await shop.post("/connections", {
    type: "smtp",
    name: "Mail",
    secret,
    settings: { host: "127.0.0.1", port: smtp.server.address().port, security: "off", username: "shop", ...settings },
  });
  const sender = {
    connectionId: id,
    fromName: "Zoë's Tea, Ltd.",
    fromAddress: "hi@tea.example",
    replyTo: "help@tea.example",
  };
  expect((await shop.request("PATCH", "/messaging", { email: sender })).status).toBe(200);
  await shop.publish(
    chain(
      onPurchase(),
      email("mail", "Thé ☕ {{ contact.firstName }}", { body: "<p>Merci, café</p>", bodyType: "html" }),
    ),
  );
  const traits = { email: "ada@example.com", firstName: "Ada\r\nBcc: eve@example.com" };
  await shop.send(purchase("ada", {}, { context: { traits } }));
  async function after(milliseconds) {
    server.clock.advance(milliseconds);
    await server.drain(shop.id);
    return shop.get(`/messages/${(await shop.list("/messages"))[0].id}`);
  }
  return { shop, mail, id, sender, after };
}

test("an email through a real SMTP server parses back with its headers and both parts", async () => {
  const { shop, mail, id, after } = await setUp();
  expect(await shop.post(`/connections/${id}/test`)).toMatchObject({ ok: true });
  const message = await after(0);
  expect(message).toMatchObject({ status: "sent", provider: "smtp" });
  const [parsed] = mail.received;
  expect(parsed).toMatchObject({
    from: { value: [{ name: "Zoë's Tea, Ltd.", address: "hi@tea.example" }] },
    to: { text: "ada@example.com" },
    replyTo: { text: "help@tea.example" },
    subject: "Thé ☕ Ada Bcc: eve@example.com",
    messageId: `<${message.id}@tea.example>`,
  });
  expect(parsed.bcc).toBeUndefined();
  expect(parsed.headers.get("content-type").value).toBe("multipart/alternative");
  expect(parsed.html).toContain("<p>Merci, café</p>");
  expect(parsed.text).toContain("Merci, café");
  const line = (name) => parsed.headerLines.find(({ key }) => key === name).line;
  expect(line("list-unsubscribe-post")).toBe("List-Unsubscribe-Post: List-Unsubscribe=One-Click");
  expect(line("list-unsubscribe")).toMatch(/^List-Unsubscribe: <http\S+>$/);
  expect((await shop.request("DELETE", `/connections/${id}`)).status).toBe(409);
});

test.each(["fromName", "fromAddress", "replyTo"])("%s cannot add a header", async (field) => {
  const { shop, sender } = await setUp();
  const changed = { ...sender, [field]: "a@tea.example\r\nBcc: eve@example.com" };
  expect((await shop.request("PATCH", "/messaging", { email: changed })).status).toBe(400);
});

test.each(["atRecipient", "atEnd"])("a passing refusal %s is retried, and sent once", async (stage) => {
  const { mail, after } = await setUp();
  mail[stage] = refusal(451, "Try later");
  expect(await after(0)).toMatchObject({ status: "queued", reason: expect.stringContaining("Try later") });
  mail[stage] = undefined;
  expect(await after(HOUR)).toMatchObject({ status: "sent" });
  expect(mail.received).toHaveLength(1);
});

test("a refusal that names no cause holds the channel once five messages in a row have had it", async () => {
  const { shop, mail, after } = await setUp({ settings: { perSecond: 100 } });
  mail.atEnd = refusal(550, "5.4.6 Unusual activity");
  await shop.send(...Array.from({ length: 7 }, (_, index) => named(`c${index}`)));
  await after(0);
  expect(await shop.get("/messages/counts")).toMatchObject({ failed: 5, held: 3 });
});

test.each(["Try later", "4.3.0 Temporary lookup failure"])("retries of one recipient's %j end", async (words) => {
  const { mail, after } = await setUp();
  mail.atRecipient = refusal(451, words);
  for (let round = 0; round < 9; round++) await after(3 * HOUR);
  expect(await after(3 * HOUR)).toMatchObject({ status: "failed", reason: expect.stringContaining("9 times") });
  expect(mail.connections).toBe(9);
});

test("a retry waits out quiet hours", async () => {
  server.clock.set(new Date("2026-06-01T20:30:00Z"));
  const { shop, mail, after } = await setUp();
  await shop.request("PATCH", "/messaging", { quietHours: { from: "21:00", to: "08:00" } });
  mail.atRecipient = refusal(451, "Try later");
  await after(0);
  mail.atRecipient = undefined;
  expect(await after(HOUR)).toMatchObject({ status: "queued" });
  expect(await after(11 * HOUR)).toMatchObject({ status: "sent" });
});

test("a message that was handed over with no answer is unknown, and never sent again", async () => {
  const { mail, after } = await setUp();
  mail.hangsUp = true;
  expect(await after(0)).toMatchObject({ status: "unknown" });
  await after(HOUR);
  expect(mail.connections).toBe(1);
});

test.each([
  ["5.1.1 No such user", 1],
  ["5.7.1 Message rejected as spam", 0],
  ["5.2.1 This account is disabled", 0],
  ["5.2.2 The recipient is over their daily quota", 0],
])("550 %s fails, with %i suppressed", async (words, suppressed) => {
  const { shop, mail, after } = await setUp();
  mail.atRecipient = refusal(550, words);
  expect(await after(0)).toMatchObject({ status: "failed" });
  expect(await shop.total("/suppressions")).toBe(suppressed);
});

test("a wrong password holds the channel, is not repeated in the reason, and mending it sends what was held", async () => {
  const { shop, mail, id, after } = await setUp({ secret: "not-the-one" });
  await shop.send(named("bo"), named("cy"));
  const { status, reason } = await after(0);
  expect([status, reason.includes("not-the-one")]).toEqual(["held", false]);
  await shop.put(`/connections/${id}`, { name: "Renamed" });
  await after(HOUR);
  expect([mail.connections, (await shop.get("/holds")).items]).toMatchObject([1, [{ code: "provider", count: 3 }]]);
  await shop.put(`/connections/${id}`, { secret: PASSWORD });
  await after(0);
  expect([mail.received.length, (await shop.get("/holds")).items]).toEqual([3, []]);
});

test.each([
  ["atSender", 530, "5.7.0 Authentication Required"],
  ["atSender", 550, "Not a sender of ours"],
  ["atRecipient", 554, "5.7.1 <ada@example.com>: Relay access denied"],
  ["atRecipient", 553, "5.7.1 <hi@tea.example>: Sender address rejected: not owned by user shop"],
  ["atEnd", 554, "5.2.252 SendAsDenied; shop not allowed to send as hi@tea.example"],
  ["atEnd", 554, "Message rejected: Email address is not verified."],
])("a refusal %s of %i %s is the account's, and holds the channel until it is released", async (stage, code, words) => {
  const { shop, mail, after } = await setUp();
  mail[stage] = refusal(code, words);
  expect(await after(0)).toMatchObject({
    status: "held",
    reason: expect.stringContaining(words.replace("ada@example.com", "recipient")),
  });
  mail[stage] = undefined;
  expect(await after(3 * HOUR)).toMatchObject({ status: "held" });
  await shop.post("/holds/provider", { action: "release" });
  expect([(await after(0)).status, await shop.total("/suppressions")]).toEqual(["sent", 0]);
});

test.each(["atSender", "atRecipient", "atEnd"])(
  "Gmail's daily limit %s holds the channel until it lifts",
  async (stage) => {
    const { shop, mail, after } = await setUp();
    mail[stage] = refusal(550, "5.4.5 Daily user sending limit exceeded.");
    await shop.send(named("bo"));
    await after(0);
    await after(HOUR);
    expect([mail.connections, (await shop.get("/holds")).items]).toMatchObject([2, [{ code: "provider", count: 2 }]]);
    mail[stage] = undefined;
    await after(HOUR);
    expect(mail.received).toHaveLength(2);
  },
);

test("a server that is down for days fails nothing", async () => {
  const { shop, mail, after } = await setUp({ settings: { perSecond: 100 } });
  mail.atSender = refusal(421, "4.3.2 Shutting down");
  await shop.send(...Array.from({ length: 19 }, (_, index) => named(`c${index}`)));
  for (let round = 0; round < 12; round++) await after(6 * HOUR);
  expect([mail.connections, await shop.total("/messages?status=queued")]).toEqual([14, 20]);
  mail.atSender = undefined;
  await after(HOUR);
  expect(mail.received).toHaveLength(20);
});

test("a retry is skipped once its order is refunded, though its run had completed", async () => {
  const { shop, mail, after } = await setUp();
  mail.atRecipient = refusal(451, "Try later");
  const { contactId } = await after(0);
  const [order] = await shop.list(`/contacts/${contactId}/orders`);
  await shop.send({ type: "track", event: "Order Refunded", properties: { order_id: order.id } });
  await after(0);
  mail.atRecipient = undefined;
  expect(await after(HOUR)).toMatchObject({ status: "skipped", reason: expect.stringContaining("refunded in full") });
});

test("the envelope has domains in punycode, and the greeting names APP_URL's host", async () => {
  const { shop, mail, sender, after } = await setUp({ options: { hideSMTPUTF8: true } });
  const { appUrl } = server.app.config;
  onTestFinished(() => void (server.app.config.appUrl = appUrl));
  server.app.config.appUrl = "https://mail.tea.example:8443";
  await shop.request("PATCH", "/messaging", { email: { ...sender, fromAddress: "hi@thé.example" } });
  await shop.send(identify("ada", { email: "anna@bücher.example" }));
  expect(await after(0)).toMatchObject({ status: "sent", to: "anna@bücher.example" });
  expect(mail.sessions).toMatchObject([{ greeting: "mail.tea.example" }]);
  expect(mail.commands()).toEqual(["MAIL FROM:<hi@xn--th-cja.example>", "RCPT TO:<anna@xn--bcher-kva.example>"]);
});

test.each([
  ["starttls", { disabledCommands: [] }],
  ["starttls", {}],
  ["tls", { secure: true }],
])("with %s, nothing goes to a server without a trusted certificate (%j)", async (security, options) => {
  const { mail, after } = await setUp({ settings: { security }, options });
  expect((await after(0)).reason).toMatch(/STARTTLS|certificate/);
  expect(mail.received).toEqual([]);
});

test("a private host is not contacted unless the operator allows it", async () => {
  const { mail, after } = await setUp();
  server.app.config.allowedPrivateHosts = [];
  expect(await after(0)).toMatchObject({ status: "held", reason: expect.stringContaining("private") });
  expect(mail.connections).toBe(0);
});
