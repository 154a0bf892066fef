import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../support/browser";
import { createDatabase } from "../support/database";
import { chain, email, onPurchase } from "../support/flows";
import { startInstall } from "../support/install";
import { startResendStandIn } from "../support/resend-stand-in";
import { newVisitor } from "./visitor";

let install, browser, resend, visitor;

beforeAll(async () => {
  resend = await startResendStandIn();
  const env = { DATABASE_URL: await createDatabase(), VAULT_ENCRYPTION_KEY: randomBytes(32).toString("base64") };
  install = await startInstall({ env: { ...env, ...resend.env, MILLRACE_DEMO: "0", TWILIO_BASE_URL: resend.url } });
  browser = await launchBrowser();
  visitor = await newVisitor(browser, install.url);
  await visitor.signIn(install.signIns.owner);
});
afterAll(async () => {
  await browser?.close();
  await install?.stop();
  await resend?.close();
});

test("an owner verifies a domain, sends from it and connects Twilio", async () => {
  const { page, button, sees } = visitor;
  await visitor.open("/settings/sending");
  await page.getByLabel("From address").fill("hi@tea.example");
  await button("Save email settings").click();
  await sees("tea.example is not one of your verified domains.");
  await page.getByLabel("Add a domain").fill("tea.example");
  await button("Add domain").click();
  await sees("resend._domainkey");

  await button("Connect Twilio").click();
  await page.getByLabel("Account SID").fill(`AC${"0".repeat(32)}`);
  await page.getByLabel("Sender").fill("+15005550006");
  await page.getByLabel("Auth token").fill("twilio-token");
  await button("Save connection").click();
  await sees("/api/providers/twilio/");
  await button("Save text settings").click();
  await sees("Sent through Twilio");
  await visitor.checkScreen();

  resend.domains.publishRecords("tea.example");
  await button("Check tea.example").click();
  await sees("Being checked");
  await button("Check tea.example").click();
  await sees(/^Verified$/);
  await button("Save email settings").click();
  await sees("From hi@tea.example");
});

test("held mail is shown to managers and the admin and released, and failed mail is sent again", async () => {
  const { page, button, sees, confirm, open, mutate, checkScreen } = visitor;
  const { id } = await mutate("flows.create", { name: "Thanks", definition: chain(onPurchase(), email("mail")) });
  await mutate("approvals.decide", { id: (await mutate("flows.publish", { id })).approvalId, approved: true });
  resend.failNext("unauthorized", 2);
  resend.failNext("bad-request");
  await mutate("events.sendTestPurchase", { email: "buyer@example.com" });
  await open("");
  await sees("API key is invalid");
  await checkScreen();
  const mailbox = `${page.url()}/mailbox`;

  await page.goto("/admin");
  await sees("holds the mail of 1 tenant");
  await checkScreen();
  await button("Release all").click();
  await confirm("Release");
  await sees("Released 1 message");
  await expect.poll(() => resend.requests.filter(({ status }) => status === 401)).toHaveLength(2);

  await page.goto(mailbox);
  await button("Release").click();
  await confirm("Release");
  await button("Send failed again").click();
  await button("Send 1 message").waitFor();
  await checkScreen();
  await confirm("Send 1 message");
  await expect.poll(() => resend.emails.map(({ to }) => to[0])).toEqual(["buyer@example.com"]);
});

test("an owner imports suppressions from a file, finds one and removes it", async () => {
  const { page, button, sees } = visitor;
  await visitor.open("/settings/suppressions");
  await button("Import").click();
  const buffer = Buffer.from("Email\nada@example.com\nbo@example.com\noops\n");
  await page.getByLabel("File").setInputFiles({ name: "list.csv", mimeType: "text/csv", buffer });
  await button("Suppress them").click();
  await sees("Row 4: oops");
  await button("Done").click();
  await visitor.checkScreen();
  await page.getByLabel("Search suppressions").fill("ada");
  await button("Remove ada@example.com").click();
  await visitor.confirm("Remove from the list");
  await sees("No suppressed address matches");
});
