import { expect, test } from "vitest";
import { recordConsent } from "@/server/audience";
import { previewImport } from "@/server/operations/imports/preview-import";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, onPurchase } from "../../support/flows";
import { importFile, uploadFile } from "../../support/imports";
import { sharedApp } from "../../support/shared-app";
import { createTenant, purchase } from "../../support/tenant";

const server = sharedApp();

const OUTCOMES = {
  Unsubscribed: "left",
  "Has not agreed to marketing email": "never",
  "The address bounced": "bounce",
  "Reported an email as spam": "complaint",
};

async function imported(file, query = "") {
  const shop = await createTenant(server);
  const result = await importFile(server, shop, "contacts", file, query);
  return { shop, result, contacts: await shop.list("/contacts") };
}

/** What becomes of the one person in a file with these columns after the address. */
async function outcomeOf(headers, cells, query = "") {
  const first = headers.includes(";") ? ["EMAIL;", "ada@example.com;"] : ["Email,", "ada@example.com,"];
  const { result } = await imported(`${first[0]}${headers}\n${first[1]}${cells}`, query);
  if (result.status === "failed") return result.message;
  const { mailable, withoutConsent, notMailable } = result.people;
  return mailable ? (withoutConsent ? "unknown" : "yes") : OUTCOMES[notMailable[0].reason];
}

const KLAVIYO = "Email Marketing Consent,Email Marketing Consent Timestamp,Email Suppressions";
const HUBSPOT =
  "Marketing contact status,Unsubscribed from all email,Email hard bounce reason,Marketing emails bounced";
const OMNISEND = "Email subscription status,Email opt-in date,Email opt-out date";

test.each([
  ["_SUBSCRIBED;_BLOCKLISTED", "['email_marketing'];", "yes"],
  ["_SUBSCRIBED;_BLOCKLISTED", ";['email_marketing']", "left"],
  ["_SUBSCRIBED;_BLOCKLISTED", "['sms_marketing'|'email_marketing'];['whatsapp_marketing']", "yes"],
  ["_SUBSCRIBED;_BLOCKLISTED", "['email_marketing'];['sms_marketing']", "yes"],
  ["_SUBSCRIBED;_BLOCKLISTED", "['sms_marketing'];[]", "never"],
  ["_SUBSCRIBED;_BLOCKLISTED", ";", "never"],
  [KLAVIYO, "SUBSCRIBED,2024-01-01 10:00:00,[]", "yes"],
  [KLAVIYO, "NEVER_SUBSCRIBED,,[]", "never"],
  [KLAVIYO, 'SUBSCRIBED,,"[{""reason"":""HARD_BOUNCE"",""timestamp"":""2024-01-01""}]"', "bounce"],
  [KLAVIYO, "SUBSCRIBED,,USER_SUPPRESSED", "left"],
  ["Suppression Reason", "Spam Complaint", "complaint"],
  [HUBSPOT, "Non-marketing contact,,,0", "never"],
  [HUBSPOT, "Marketing contact,false,,1", "unknown"],
  [HUBSPOT, "Marketing contact,,SPAM,1", "bounce"],
  ["OPTIN_TIME,CLEAN_TIME", "2020-01-01,2021-01-01", "bounce"],
  ["OPTIN_TIME,UNSUB_TIME,UNSUB_REASON", "2020-01-01,2021-01-01,SPAM", "left"],
  ["Accepts Email Marketing,Accepts SMS Marketing", "no,yes", "never"],
  ["Accepts Email Marketing,Accepts SMS Marketing,Accepts WhatsApp Marketing", "yes,no,no", "yes"],
  ["SMS Marketing Consent", "SUBSCRIBED", "unknown"],
  [OMNISEND, "nonSubscribed,,", "never"],
  [OMNISEND, "subscribed,2024-01-01,2023-01-01", "yes"],
  [OMNISEND, "subscribed,2023-01-01,2024-01-01", "left"],
  ["Sent,Opens,Subscribed", "3,1,2025-09-17 07:16:57", "yes"],
  ["Subscribed,Unsubscribed", "2025-09-17 07:16:57,2025-10-01 08:00:00", "left"],
  ["Email status,Email permission status", "Active,Express", "yes"],
  ["Email status,Email permission status", "Awaiting confirmation,Implied", "never"],
  ["Email subscriber status", "Never subscribed", "never"],
  ["subscribed_to_emails", "false", "left"],
  ["active_subscription,email_disabled", "false,true", "left"],
  ["Status", "pending", "never"],
  ["Status", "unconfirmed", "never"],
  ["Status", "undeliverable", "bounce"],
  ["Status", "Abgemeldet", "left"],
  ["Status,State", "Gold,CA", "unknown"],
  ["State", "Unknown", "unknown"],
  ["Newsletter (yes/no),Do Not Email", "yes,TRUE", "left"],
  ["Newsletter,Marketing opt-in", "ja,nein", "never"],
  ["HasOptedOutOfEmail,DoNotCall", "0,1", "unknown"],
  ["unsubscribed_at", "0000-00-00 00:00:00", "unknown"],
  ["Consent source,Permission to track,Accepted terms", "Footer,no,no", "unknown"],
])("%s with %s: %s", async (headers, cells, outcome) => {
  expect(await outcomeOf(headers, cells)).toBe(outcome);
});

test("Kit's cancelled subscribers have opted out", async () => {
  const { contacts } = await imported("first_name,email,created_at,status,tags\nAda,ada@example.com,,cancelled,");
  expect(contacts).toMatchObject([{ emailConsent: "unsubscribed" }]);
});

test.each([
  ["Consent", "vielleicht", "consent.vielleicht:never-subscribed", "never"],
  ["Consent", "2", "consent.2:unsubscribed", "left"],
  ["Consent", "?!", "consent.u3fu21:nothing", "unknown"],
  ["_SUBSCRIBED;_BLOCKLISTED", ";['everything']", "blocklisted.everything:unsubscribed", "left"],
  ["GDPR consent", "no", "gdprconsent:consent", "never"],
  ["Email and phone opt-out", "Y", "emailandphoneoptout:optOut", "left"],
  ["Werbung erlaubt", "nein", "werbungerlaubt:consent", "never"],
  ["No marketing please", "yes", "nomarketingplease:optOut", "left"],
  ["Opted out of email: One to One", "true", "optedoutofemailonetoone:other", "unknown"],
  ["Status", "inactive", "status:consent", "never"],
  ["Status", "Leiratkozott", "status:other", "unknown"],
  ["Stage", "Unsubscribed", "stage:consent", "left"],
  ["Tags", '"vip, Do not email"', "tags.donotemail:unsubscribed", "left"],
])("%s with %s is refused until it is answered with %s", async (headers, cells, answer, outcome) => {
  expect(await outcomeOf(headers, cells, "&consent=subscribed")).toContain(`answers=${answer}`);
  expect(await outcomeOf(headers, cells, `&answers=${answer}`)).toBe(outcome);
});

test("one stray address does not hide a consent column", async () => {
  expect(await outcomeOf("Newsletter", "no\nbo@example.com,bo@example.com")).toContain("under “Newsletter”");
});

test("a file that only its name marks as opt-outs is asked about", async () => {
  const name = "&name=nonsubscribed_members_export.csv";
  expect(await outcomeOf("OPTIN_TIME", "2020-01-01", name)).toContain("answers=file-name:never-subscribed");
  expect(await outcomeOf("OPTIN_TIME", "2020-01-01", `${name}&answers=file-name:never-subscribed`)).toBe("never");
});

test("an answer that is malformed is refused, and one that does not fit its question is no answer", async () => {
  const shop = await createTenant(server);
  const upload = async (answers) => (await shop.request("POST", `/imports?kind=contacts&answers=${answers}`, {})).body;
  expect((await upload("maybe")).message).toContain("answers must look like");
  expect((await upload("consent.maybe:perhaps")).message).toContain("must be one of");
  expect(await outcomeOf("Consent", "maybe", "&answers=consent.maybe:paid")).toContain("“maybe” under “Consent”");
});

test("only those who agreed are mailed, until the others sign up themselves", async () => {
  const { shop, contacts } = await imported(
    "Email,Email Marketing Consent\nyes@example.com,SUBSCRIBED\nnever@example.com,NEVER_SUBSCRIBED",
  );
  await shop.publish(chain(onPurchase(), email("thanks")));
  const buy = async (name, order_id) => {
    await shop.send(purchase(name, { order_id }, { context: { traits: { email: `${name}@example.com` } } }));
    await server.drain(shop.id);
    const messages = await shop.list("/messages");
    return messages
      .filter(({ to }) => to === `${name}@example.com`)
      .map(({ status }) => status)
      .sort();
  };
  expect(await buy("yes", "1")).toEqual(["sent"]);
  expect(await buy("never", "2")).toEqual(["skipped"]);
  server.clock.advance(DAY);
  const { id: contactId } = contacts.find((contact) => contact.email === "never@example.com");
  await inTenant(server.app, shop.id, (scope) =>
    recordConsent(scope, [{ contactId, consent: "subscribed", at: scope.now, source: "checkout" }]),
  );
  expect(await buy("never", "3")).toEqual(["sent", "skipped"]);
});

test.each(["yes\nada@example.com,no", "no\nada@example.com,yes"])("of one person's rows, the no wins", async (rows) => {
  expect(await outcomeOf("Accepts Marketing", rows)).toBe("never");
});

test("consent keeps its date, so an old opt-out leaves a later sign-up alone", async () => {
  const { shop, contacts } = await imported("Email,OPTIN_TIME\nada@example.com,2020-01-15T10:00:00Z");
  const stored = () => inTenant(server.app, shop.id, ({ tx }) => tx.contact.findFirstOrThrow());
  expect(await stored()).toMatchObject({ emailConsentAt: new Date("2020-01-15T10:00:00Z") });
  const signUp = { contactId: contacts[0].id, at: new Date("2025-01-01"), source: "form", explicit: true };
  await inTenant(server.app, shop.id, (scope) => recordConsent(scope, [{ ...signUp, consent: "subscribed" }]));
  await importFile(server, shop, "contacts", "Email,UNSUB_TIME\nada@example.com,2021-01-15");
  expect(await stored()).toMatchObject({ emailConsent: "subscribed" });
});

test("SMS consent is for the row's number, and stays an attribute too", async () => {
  const { contacts } = await imported(
    "Email,Phone,Accepts SMS Marketing\na@example.com,+447911123456,yes\nb@example.com,,yes",
  );
  expect(contacts.sort((a, b) => a.email.localeCompare(b.email))).toMatchObject([
    { smsConsent: "subscribed", emailConsent: "unknown", attributes: { accepts_sms_marketing: "yes" } },
    { smsConsent: "unknown" },
  ]);
});

test("the summary counts each person once, as they now stand, wherever their rows are", async () => {
  const shop = await createTenant(server);
  await importFile(server, shop, "contacts", "email,consent\np0@example.com,unsubscribed");
  await shop.post("/suppressions", { address: "p1@example.com" });
  const rows = Array.from({ length: 1_100 }, (_, n) => `p${n % 550}@example.com,,yes,${"x".repeat(1_000)}`);
  const file = ["email,phone,consent,", ...rows, ",+447911123456,yes,", "who@example.com,,,"].join("\n");
  expect((await importFile(server, shop, "contacts", file)).people).toEqual({
    mailable: 549,
    withoutConsent: 1,
    notMailable: expect.arrayContaining(
      ["Unsubscribed", "On the suppression list", "Has no email address"].map((reason) => ({ reason, count: 1 })),
    ),
  });
});

test("a value far down the file stops the import before it writes, and a draft can wait for the answer", async () => {
  const rows = Array.from({ length: 1_001 }, (_, n) => `p${n % 2}@example.com,`);
  const file = ["email,Einwilligung", ...rows, "last@example.com,widerrufen"].join("\n");
  const { shop, result, contacts } = await imported(file);
  expect([result.status, contacts]).toEqual(["failed", []]);
  expect(result.message).toContain("“widerrufen” in row 1003");

  const id = await uploadFile(server, shop, "contacts", file, "&start=false");
  const answers = {};
  for (const [key, answer] of Object.entries({ einwilligung: "consent", "einwilligung.widerrufen": "unsubscribed" })) {
    await shop.post(`/imports/${id}/start`, { options: { tag: "old", answers, onQuestion: "wait" } });
    await server.drain(shop.id);
    const { status, startedWith } = await shop.get(`/imports/${id}`);
    expect([status, startedWith.tag]).toEqual(["draft", "old"]);
    const { questions } = await inTenant(server.app, shop.id, (scope) => previewImport(scope, id, startedWith));
    expect(questions.at(-1)).toMatchObject({ key });
    answers[key] = answer;
  }
  await shop.post(`/imports/${id}/start`, { options: { answers } });
  const stored = await inTenant(server.app, shop.id, ({ tx }) => tx.import.findMany());
  expect(JSON.stringify(stored)).not.toContain("widerrufen");
  await server.drain(shop.id);
  expect((await shop.get(`/imports/${id}`)).people).toMatchObject({ mailable: 2, notMailable: [{ count: 1 }] });
});

test("no question quotes an encrypted field", async () => {
  const shop = await createTenant(server);
  await shop.post("/fields", { key: "medical_consent", type: "text", sensitivity: "secret" });
  const file = "email,Medical consent\nada@example.com,dialysis";
  const asked = await importFile(server, shop, "contacts", file);
  const answered = await importFile(server, shop, "contacts", file, "&answers=medicalconsent:consent");
  expect([asked.status, answered.rejected]).toEqual(["failed", 1]);
  expect(JSON.stringify([asked, answered])).not.toContain("dialysis");
});
