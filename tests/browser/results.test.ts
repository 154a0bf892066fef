import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../support/browser";
import { createDatabase } from "../support/database";
import { type Install, startInstall } from "../support/install";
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

test("a manager goes from a number to its people and their message, and turns tracking off", async () => {
  const visitor = await newVisitor(browser, install.url);
  const { page } = visitor;
  await visitor.signIn(install.signIns.manager);
  await visitor.link("All results").click();
  await visitor.heading("Reports");
  await page.getByRole("application", { name: /by day/ }).waitFor();
  await visitor.checkScreen();

  await page.getByRole("region", { name: "Results by flow" }).getByRole("link").first().click();
  await visitor.heading("Results");
  const tile = visitor.button(/^Sent \d+/);
  const sent = Number((await tile.innerText()).match(/\d+/)[0]);
  await tile.click();
  const [download] = await Promise.all([page.waitForEvent("download"), visitor.confirm("Export people as CSV")]);
  expect((await readFile(await download.path(), "utf8")).trim().split("\r\n")).toHaveLength(sent + 1);

  await page.getByRole("dialog").getByRole("link", { name: "Message" }).first().click();
  await visitor.sees("See how this message does");
  expect(await page.getByTitle("Email content").getAttribute("srcdoc")).not.toContain("/m/open/");

  await visitor.open("/settings/tracking");
  await page.getByRole("switch", { name: "Track opens" }).click();
  await visitor.button("Save").click();
  await visitor.sees("The tracking settings are saved.");
  await page.reload();
  await page.getByRole("switch", { name: "Track opens", checked: false }).waitFor();
});
