import { expect, test } from "vitest";
import { query } from "../support/sql";
import { sharedSite } from "./site";
import { newVisitor, PHONE } from "./visitor";

const site = sharedSite();

async function mailedLink(purpose: string) {
  const find = async () =>
    (await query(site.databaseUrl, `SELECT text FROM messages WHERE "to" = 'reader@example.com'`))
      .map(({ text }) => text.match(`http\\S+/m/${purpose}/\\S+`)?.[0])
      .find(Boolean);
  await expect.poll(find, { timeout: 30_000 }).toBeDefined();
  return find();
}

test("a manager sets the rules, and a reader with no JavaScript signs up, declines a topic and leaves", async () => {
  const { page, button, link, sees, confirm, open, signIn, mutate, checkScreen } = await newVisitor(
    site.browser,
    site.install.url,
  );
  await signIn(site.install.signIns.owner);
  await open("/settings/consent");
  await page.getByLabel("Cap marketing messages").click();
  await page.getByLabel("Most messages").fill("5");
  await button("Save frequency cap").click();
  await sees("Frequency cap saved.");
  await page.reload();
  expect(await page.getByLabel("Most messages").inputValue()).toBe("5");
  await checkScreen();

  await link("Topics").click();
  await button("New topic").click();
  await page.getByLabel("Name", { exact: true }).fill("Tasting notes");
  await confirm("Create topic");
  await button("Edit Tasting notes").waitFor();
  await page.setViewportSize(PHONE.viewport);
  await link("Sign-up forms").click();
  await button("New form").click();
  await page.getByLabel("Name", { exact: true }).fill("Till receipt");
  await confirm("Create form");
  const address = await link("Open Till receipt").getAttribute("href");
  await checkScreen();

  const { id } = await mutate("flows.create", {
    name: "Hello",
    definition: {
      nodes: [
        { id: "start", type: "event-trigger", config: { event: "Signed Up" } },
        { id: "mail", type: "send-email", config: { subject: "Hello", body: "Welcome" } },
      ],
      edges: [{ source: "start", target: "mail" }],
    },
  });
  const { approvalId } = await mutate("flows.publish", { id });
  const manager = await newVisitor(site.browser, site.install.url);
  await manager.signIn(site.install.signIns.manager);
  await manager.mutate("approvals.decide", { id: approvalId, approved: true });

  const reader = await newVisitor(site.browser, site.install.url, { ...PHONE, javaScriptEnabled: false });
  await reader.page.goto(address);
  await reader.page.getByLabel("Email address").fill("reader@example.com");
  await reader.button("Subscribe").click();
  await reader.heading("Check your inbox");
  await reader.page.goto(await mailedLink("confirm"));
  await reader.button("Yes, subscribe me").click();
  await reader.heading("You are subscribed");
  await reader.page.goto(await mailedLink("unsubscribe"));
  await reader.page.getByLabel("Tasting notes").uncheck();
  await reader.button("Save my choices").click();
  await reader.sees("Your choices are saved.");
  expect(await reader.page.getByLabel("Tasting notes").isChecked()).toBe(false);
  await reader.button("Unsubscribe from all").click();
  await reader.heading("You are unsubscribed");
});
