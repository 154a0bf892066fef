import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const site = sharedSite();

test("a manager goes from a number to its people and their message, and turns tracking off", async () => {
  const visitor = await newVisitor(site.browser, site.install.url);
  const { page } = visitor;
  await visitor.signIn(site.install.signIns.manager);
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
