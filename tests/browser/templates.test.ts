import { randomBytes } from "node:crypto";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../support/browser";
import { createDatabase } from "../support/database";
import { type Install, startInstall } from "../support/install";
import { PIXEL } from "../support/samples/templates";
import { newVisitor } from "./visitor";

let install: Install;
let browser: Browser;

beforeAll(async () => {
  install = await startInstall({
    env: { DATABASE_URL: await createDatabase(), VAULT_ENCRYPTION_KEY: randomBytes(32).toString("base64") },
  });
  browser = await launchBrowser();
});
afterAll(async () => {
  await browser?.close();
  await install?.stop();
});

test("a marketer edits a starter, comes back to unsaved work, tests it and submits it", async () => {
  const { page, signIn, open, link, button, confirm, heading, sees, checkScreen } = await newVisitor(
    browser,
    install.url,
  );
  const email = page.frameLocator("iframe");
  await signIn(install.signIns.marketer);
  await open("/templates/new");
  await link("Welcome").click();
  await sees("is only an example");

  await button("Add a block").click();
  await page.getByRole("menuitem", { name: "Text" }).click();
  const text = page.getByRole("group", { name: "Text, block 5" });
  await text.getByRole("textbox").fill("You spent {{ this }}: ");
  await text.getByRole("button", { name: "Variable" }).click();
  await page.getByRole("combobox", { name: "Variable" }).click();
  await page.getByRole("option", { name: "Order total" }).click();
  await confirm("Insert");
  await email.getByText(/You spent \{\{ this \}\}:\s\$\d/).waitFor();
  await text.getByRole("button", { name: "Move up" }).click();

  await email.getByText("Unsubscribe").scrollIntoViewIfNeeded();
  await page.getByRole("combobox", { name: "Preview for" }).click();
  await page.getByRole("listbox").getByRole("option").first().click();
  await email.getByText(/^Hello (?!Sample)/).waitFor();
  await expect.poll(() => email.locator("body").evaluate(() => scrollY)).toBeGreaterThan(0);

  await button("Add a block").click();
  await page.getByRole("menuitem", { name: "Image" }).click();
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "a.png", mimeType: "image/png", buffer: Buffer.from(PIXEL, "base64") });
  await email.locator("img[src*='/api/images/']").waitFor();
  await checkScreen();

  await link("Starters").click();
  await link("Welcome").click();
  await sees("the changes that you left unsaved");
  expect(await page.getByRole("group", { name: "Text, block 4" }).innerText()).toContain("You spent");

  await button("Send a test").click();
  await confirm("Send");
  await sees("is queued");
  await button("Submit for approval").click();
  await heading("Welcome");
  await link("See the review").click();
  await page.waitForURL(/approvals/);
  await email.getByText("You spent").waitFor();
  await checkScreen();
});

test("a manager changes the brand, and a template that is already approved follows it", async () => {
  const { page, signIn, open, link, button, sees, checkScreen } = await newVisitor(browser, install.url);
  await signIn(install.signIns.manager);
  await open("/settings/brand");
  await page.getByLabel("Background", { exact: true }).fill("#111111");
  await sees("Choose a lighter colour");
  await page.getByLabel("Background", { exact: true }).fill("#ffeedd");
  await button("Submit for approval").click();
  await sees("Emails keep the old brand until then.");
  await checkScreen();
  await link("Open the request").click();
  await sees("This is your own work");
  const owner = await newVisitor(browser, install.url);
  await owner.signIn(install.signIns.owner);
  await owner.page.goto(page.url());
  await owner.sees("#ffeedd");
  await owner.checkScreen();
  await owner.button("Approve").click();
  await owner.sees("Approved by");
  await open("/templates");
  await link("Thank you").click();
  await page.frameLocator("iframe").locator("td[bgcolor='#ffeedd']").waitFor();
});
