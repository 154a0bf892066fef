import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sharedSite } from "./site";
import { newVisitor, PHONE } from "./visitor";

const site = sharedSite();

test("a field and a contact are added, edited, resubscribed, tagged and exported", async () => {
  const { page, button, heading, sees, confirm, open, signIn, checkScreen } = await newVisitor(
    site.browser,
    site.install.url,
  );
  const fill = (label, text) => page.getByRole("dialog").getByLabel(label, { exact: true }).fill(text);
  await signIn(site.install.signIns.owner);
  await open("/contacts/fields");
  await button("New field").click();
  await fill("Name", "Loyalty points");
  await page.getByLabel("Type").selectOption("Number");
  await confirm("Create field");
  await sees("loyalty_points");

  await open("/contacts");
  await button("New contact").click();
  await fill("First name", "Zuleika");
  await fill("Email", "nope");
  await page.getByLabel("Email consent").selectOption("Unsubscribed");
  await confirm("Create contact");
  await sees("is not an email address");
  await fill("Email", "zuleika@example.com");
  await confirm("Create contact");
  await heading("Zuleika");
  await checkScreen();
  await button("Edit").click();
  await fill("Loyalty points", "1234.5");
  await confirm("Save");
  await sees("1234.5");
  await button("Subscribe").click();
  await confirm("They asked to subscribe again");
  await button("Unsubscribe").waitFor();

  await page.setViewportSize(PHONE.viewport);
  await open("/contacts");
  await page.getByLabel("Search contacts").fill("zuleika");
  await button("Export 1").waitFor();
  await checkScreen();
  await page.getByLabel("Select Zuleika").check();
  await button("Add a tag").click();
  await fill("Tag", "wholesale");
  await confirm("Add tag");
  await sees("was added to 1 contact");
  const [download] = await Promise.all([page.waitForEvent("download"), button("Export 1").click()]);
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\r\n")
      .slice(1),
  ).toEqual([expect.stringMatching(/^,zuleika@example.com,Zuleika,,,,wholesale,subscribed,.*,1234.5$/)]);
});

test("a manager merges two contacts, and reads what each had said", async () => {
  const visitor = await newVisitor(site.browser, site.install.url);
  const { page, button, heading, sees, confirm, open, mutate, checkScreen } = visitor;
  await visitor.signIn(site.install.signIns.manager);
  const kept = await mutate("contacts.create", {
    email: "yan@example.com",
    firstName: "Yan",
    emailConsent: "subscribed",
  });
  await mutate("contacts.create", { email: "yan.old@example.com", lastName: "Okafor", emailConsent: "unsubscribed" });
  await open(`/contacts/${kept.id}`);
  await button("Merge").click();
  await page.getByLabel("The other contact").click();
  await page.keyboard.type("yan.old");
  await page.getByRole("option", { name: /Okafor/ }).click();
  await sees("an opt-out by either is kept");
  await checkScreen();
  await confirm("Merge for good");
  await heading("Yan Okafor");
  await page.getByText("History", { exact: true }).click();
  await sees("Unsubscribed from email");
  await sees("Subscribed to email");
  await checkScreen();

  const next = await mutate("contacts.create", { email: "yan.old@example.com" });
  await open(`/contacts/${next.id}`);
  await sees("Someone unsubscribed at yan.old@example.com");
  await checkScreen();
});
