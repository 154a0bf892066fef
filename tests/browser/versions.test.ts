import { readFileSync } from "node:fs";
import { afterEach, expect, test } from "vitest";
import { chain, email, node, onPurchase, wait } from "../support/flows";
import { query } from "../support/sql";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const site = sharedSite();
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

/** The owner, on the home page of a tenant with nothing in it. */
async function inNewShop() {
  const sql = `
    WITH tenant AS (
      INSERT INTO tenants (id, name, timezone, currency, "requireApproval", "createdAt")
      VALUES ($1, 'New shop', 'UTC', 'EUR', false, now()) RETURNING id)
    INSERT INTO memberships ("tenantId", "userId", role) SELECT tenant.id, users.id, 'owner' FROM tenant, users WHERE email = $2`;
  const id = crypto.randomUUID();
  await query(site.databaseUrl, sql, [id, site.install.signIns.owner.email]);
  const visitor = await newVisitor(site.browser, site.install.url);
  await visitor.signIn(site.install.signIns.owner);
  await visitor.page.goto(`/t/${id}`);
  return visitor;
}

test("a new tenant's checklist leads from a starter to a live flow", async () => {
  const { page, open, button, link, confirm, sees, checkScreen } = await inNewShop();
  await sees("0 of 3 done");
  await checkScreen();
  await button("Choose a flow").click();
  await button(/^Abandoned checkout/).waitFor();
  await checkScreen();
  await button(/^Abandoned checkout/).click();
  await page.waitForURL("**/edit");
  await open("");
  await sees("1 of 3 done");
  await link("Open the builder").click();
  await button("Publish").click();
  await sees("What will go live");
  await checkScreen();
  await confirm("Publish");
  await sees("Version 1 is published.");
  await open("");
  await sees("Live flows");
  expect(await page.getByText("Get your first flow live").count()).toBe(0);
});

test("a live flow lists who waits, moves them to a version whose changes are shown, and restores the old one", async () => {
  const { page, open, button, link, confirm, sees, mutate, checkScreen } = await inNewShop();
  const settings = { goal: { event: "Order Completed", withinDays: 30 } };
  const definition = { ...chain(onPurchase(), wait(3, "days"), email("old", "Old news")), settings };
  const { id } = await mutate("flows.create", { name: "Thanks", definition });
  await mutate("flows.publish", { id });
  await mutate("events.sendTestPurchase", {});
  await open(`/flows/${id}`);
  await sees("0 of 1 reached it so far.");
  await checkScreen();
  await button(/1 waiting/).click();
  await page.getByRole("dialog").getByRole("link").waitFor();
  await checkScreen();
  await page.keyboard.press("Escape");

  const vip = await mutate("segments.create", { name: "Regulars", rule: { all: [] } });
  const changed = chain(onPurchase({ audience: { segment: vip.id } }), wait(5, "days"), email("new", "Fresh news"));
  await mutate("flows.update", { id, definition: changed });
  await button("Publish").click();
  await sees("They finish on version 1.");
  await sees(/^They are in Regulars/);
  expect(await page.getByRole("list", { name: "Changes" }).innerText()).toMatch(
    /Was\s+3 days\s+Now\s+5 days[^]+Old news”\s+Removed/,
  );
  await page.getByLabel("Move 1 person to the new version").click();
  await checkScreen();
  await confirm("Publish");
  await sees("Version 2 is published.");

  await button("History").click();
  await page.locator(".react-flow").getByText("Added").waitFor();
  await checkScreen();
  await button("Version 1").click();
  await page.locator(".react-flow").getByText("Removed").waitFor();
  await button(/^Version 1 Replaced/).click();
  await button("Restore version 1").click();
  await confirm("Replace the draft");
  await button("Draft").click();
  await sees("Send “Old news”");

  await link("All runs").click();
  await page.waitForURL(/\/runs\?/);
  await page.getByRole("table").getByRole("link").click();
  await sees("Path through version 2");
  await button(/When someone buys/).click();
  await page.getByRole("heading", { name: "Output" }).waitFor();
  await checkScreen();
});

test("a run that left early says why, on the page and at its last step", async () => {
  const { page, open, button, sees, mutate, checkScreen } = await inNewShop();
  const exitRule = { orders: {}, measure: "count", op: "gte", value: 1 };
  const definition = { ...chain(onPurchase(), email("mail", "Come back")), settings: { exitRule } };
  await mutate("flows.publish", await mutate("flows.create", { name: "Leaves", definition }));
  await mutate("events.sendTestPurchase", {});
  await open("/runs?status=exited");
  await page.getByRole("table").getByRole("link").click();
  await sees("Not sent");
  await checkScreen();
  await button(/Send “Come back”/).click();
  await page.getByRole("dialog").getByText("Left the flow before this message, because").waitFor();
});

test("a flow is exported, imported with another connection, duplicated, archived and brought back", async () => {
  const { page, open, button, link, confirm, heading, sees, mutate, checkScreen } = await inNewShop();
  const secret = (name) => mutate("connections.create", { type: "signing-secret", name, secret: "long-enough" });
  const [blog, shop] = [await secret("Blog"), await secret("Shop")];
  const definition = chain(node("start", "webhook-trigger", { signature: { connectionId: blog.id } }));
  const { id } = await mutate("flows.create", { name: "Posts", definition });
  const choose = async (name) => {
    await button("More actions").click();
    await page.getByRole("menuitem", { name }).click();
  };
  const exported = async () => {
    const [download] = await Promise.all([page.waitForEvent("download"), choose("Export to a file")]);
    return readFileSync(await download.path(), "utf8");
  };
  const upload = (text) =>
    page
      .getByLabel("Flow file")
      .setInputFiles({ name: "a.json", mimeType: "application/json", buffer: Buffer.from(text) });
  await open(`/flows/${id}`);
  const file = await exported();

  await open("/flows");
  await button("Import").click();
  await upload("{ not json");
  await sees("“a.json” is not a flow that Millrace exported.");
  await upload(JSON.stringify({ ...JSON.parse(file), formatVersion: 2 }));
  await sees("“a.json” is from a later release of Millrace.");
  await upload(file);
  await page.getByLabel("Connection to use for “Blog”").selectOption("Shop");
  await checkScreen();
  await confirm("Import flow");
  await page.waitForURL("**/edit");
  await page.goto(page.url().replace(/\/edit$/, ""));
  expect(JSON.parse(await exported()).connections).toMatchObject([{ id: shop.id }]);

  await choose("Duplicate");
  await page.waitForURL("**/edit");
  await open(`/flows/${id}`);
  await choose("Archive");
  await sees("Nobody is in it now.");
  await checkScreen();
  await confirm("Archive flow");
  await sees("This flow is archived.");
  await open("/flows");
  await expect.poll(() => page.getByRole("table").getByRole("link").count()).toBe(2);
  await button("Archived").click();
  await expect.poll(() => page.getByRole("table").getByRole("link").count()).toBe(1);
  await checkScreen();
  await link(/^Posts/).click();
  await heading("Posts");
  await button("Bring back as a draft").click();
  await link("Edit").waitFor();
});

test("a manager sees what a version changes, by name, and that it moves people", async () => {
  const marketer = await newVisitor(site.browser, site.install.url);
  await marketer.signIn(site.install.signIns.marketer);
  const { page, open, sees, mutate, signIn, checkScreen } = await newVisitor(site.browser, site.install.url);
  await signIn(site.install.signIns.manager);
  const { id } = await marketer.mutate("flows.create", {
    name: "Guide",
    definition: chain(onPurchase(), email("mail")),
  });
  await mutate("approvals.decide", { id: (await marketer.mutate("flows.publish", { id })).approvalId, approved: true });
  const template = await marketer.mutate("templates.create", {
    name: "Tea guide",
    subject: "Tea",
    body: "Brew",
    bodyType: "text",
  });
  await marketer.mutate("flows.update", {
    id,
    definition: chain(onPurchase(), node("mail", "send-email", { templateId: template.id })),
  });
  await open(`/approvals/${(await marketer.mutate("flows.publish", { id, moveWaiting: true })).approvalId}`);
  await sees("What changes from version 1");
  await sees(/^Tea guide$/);
  await sees("move to it");
  await checkScreen();
  expect(await page.getByRole("main").textContent()).not.toContain(template.id);
});
