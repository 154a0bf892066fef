import { execSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { sharedSite } from "./site";
import { newVisitor, PHONE } from "./visitor";

const site = sharedSite({ MILLRACE_ALLOW_PRIVATE_HOSTS: "127.0.0.1" });
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

async function signedIn(role: string, options = {}) {
  const visitor = await newVisitor(site.browser, site.install.url, options);
  await visitor.signIn(site.install.signIns[role]);
  return visitor;
}

test("content approval: a post sent to the webhook is approved on a phone and shows as published", async () => {
  const marketer = await signedIn("marketer");
  await marketer.open("/flows");
  await marketer.button("New flow").click();
  await marketer.checkScreen();
  await marketer.button(/^Content approval/).click();
  await marketer.page.waitForURL("**/edit");
  const flowPage = marketer.page.url().replace(/\/edit$/, "");
  await marketer.button("Submit for approval").click();
  await marketer.confirm("Submit for approval");

  const manager = await signedIn("manager", PHONE);
  await manager.open("/approvals");
  await manager.link("Content approval, version 1").click();
  await manager.button("Approve").click();
  await manager.sees("Approved by Demo Manager");

  await marketer.page.goto(flowPage);
  const address = () => marketer.page.locator("pre").first().innerText();
  const oldAddress = await address();
  await marketer.button("New address").click();
  await marketer.confirm("Replace the address");
  await expect.poll(address).not.toBe(oldAddress);
  await marketer.page.getByText("Try it from a terminal").click();
  await marketer.checkScreen();

  const body = "Use water at 70 °C, and <b>never</b> let it boil.\n\nSteep the leaves for one minute, then pour.";
  const data = { title: "Brewing sencha", body, authorEmail: "writer@example.com", key: "sencha" };
  expect((await marketer.page.request.post(oldAddress, { data })).status()).toBe(404);
  expect((await marketer.page.request.post(await address(), { data })).ok()).toBe(true);
  execSync(await marketer.page.locator("pre").last().innerText(), { stdio: "pipe", env: { PATH: process.env.PATH } });

  await manager.open("/approvals");
  await manager.link("2 requests in “Content approval”").waitFor();
  await manager.open("/approvals?status=pending");
  await manager.link("Publish “Brewing sencha”?").click();
  await manager.sees("<b>never</b>");
  await manager.checkScreen();
  await manager.button("Approve").click();
  await manager.sees("Approved by Demo Manager");

  await marketer.open("/content?status=pending");
  await marketer.sees("Example title");
  await marketer.button("Published").click();
  await marketer.link("Brewing sencha").waitFor();
  expect(await marketer.link("Example title").count()).toBe(0);
  await marketer.checkScreen();
  await marketer.link("Brewing sencha").click();
  await marketer.sees("{{ content.sencha.title }}");
  await marketer.checkScreen();
  await marketer.link("Open its run").click();
  await marketer.heading("A run of Content approval");
  await marketer.sees("Completed");
});

test("a flow shows its note and its next time, and is run by hand with edited data", async () => {
  const { page, open, button, heading, sees, mutate, checkScreen } = await signedIn("owner");
  const nodes = [
    { id: "start", type: "manual-trigger", config: { sampleData: { total: 20, coupon: "TEA" } } },
    { id: "yearly", type: "schedule-trigger", config: { cron: "0 9 1 1 *" } },
    { id: "which", type: "switch", config: { value: "{{ total + bonus }}", cases: [1] } },
    { id: "note", type: "note", config: { text: "Ask the shop before changing this." } },
  ];
  const edges = ["start", "yearly"].map((source) => ({ source, target: "which" }));
  const { id } = await mutate("flows.create", { name: "By hand", definition: { nodes, edges } });
  const { approvalId } = await mutate("flows.publish", { id });
  if (approvalId) await (await signedIn("manager")).mutate("approvals.decide", { id: approvalId, approved: true });

  await open(`/flows/${id}`);
  await sees(/Next on 1 Jan/);
  expect(await page.getByRole("list", { name: "Notes" }).innerText()).toBe("Ask the shop before changing this.");
  await checkScreen();
  await button("Run").click();
  await page.getByLabel("Contact’s email").fill("by-hand@example.com");
  await button("Remove coupon from Data").click();
  await page.getByLabel("Data: value 1").clear();
  await page.getByLabel("Data: value 1").pressSequentially("120.5");
  await button("Add to Data").click();
  await page.getByLabel("Data: name 2").fill("total");
  await sees("This name is taken.");
  await page.getByLabel("Data: name 2").fill("bonus");
  await page.getByLabel("Data: value 2").fill("2");
  await checkScreen();
  await button("Start the run").click();
  await heading("by-hand@example.com");
  await sees("The value was 122.5");
});

test("the step library can be searched, and tells of a step's settings", async () => {
  const { page, open, button, sees, checkScreen } = await signedIn("marketer");
  await open("/steps");
  await sees("Triggers");
  await checkScreen();
  await page.getByLabel("Search the steps").fill("weekday");
  expect(await button(/^Webhook/).count()).toBe(0);
  await button(/^Delay/).click();
  await sees("A time of day in the contact's zone.");
  await checkScreen();
});

test("a connection is added, tested, given a new secret and deleted, and its secret is never shown", async () => {
  const service = createServer((request, response) => {
    response.writeHead(request.headers["x-shop-key"] === "the-right-key" ? 200 : 401).end();
  });
  await once(service.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void service.close());

  const { page, open, button, confirm, sees, mutate, checkScreen } = await signedIn("manager");
  await open("/connections");
  await button("Add a connection").click();
  await checkScreen();
  await button(/^HTTP service/).click();
  await page.getByLabel("Name", { exact: true }).fill("Shop");
  await page.getByLabel("Base address").fill("not an address");
  expect(await page.getByLabel("Header", { exact: true }).count()).toBe(0);
  await page.getByLabel("Sign in with").selectOption("A key in a header");
  await page.getByLabel("Header", { exact: true }).fill("X-Shop-Key");
  await page.getByLabel("Token, key or password").fill("the-wrong-key");
  await button("Save connection").click();
  await sees("This must start with http:// or https://");
  expect(await page.getByLabel("Base address").getAttribute("aria-invalid")).toBe("true");
  await checkScreen();
  await page.getByLabel("Base address").fill(`http://127.0.0.1:${(service.address() as AddressInfo).port}`);
  await button("Save connection").click();
  await button("Test Shop").click();
  await sees("The test failed");

  await button("Edit Shop").click();
  expect(await page.getByLabel("Token, key or password").inputValue()).toBe("");
  await page.getByLabel("Token, key or password").fill("the-right-key");
  await button("Save connection").click();
  await button("Test Shop").click();
  await sees("It works");
  expect(await page.content()).not.toMatch(/the-(right|wrong)-key/);

  const { id } = await mutate("connections.create", { type: "signing-secret", name: "Blog", secret: "long-enough" });
  const nodes = [{ id: "start", type: "webhook-trigger", config: { signature: { connectionId: id } } }];
  await mutate("flows.create", { name: "Signed posts", definition: { nodes } });
  await button("Test Shop").click();
  await sees("Used by Signed posts (draft)");
  await checkScreen();
  await button("Delete Blog").click();
  await sees("1 draft will need another connection.");
  await confirm("Delete connection");
  await button("Edit Blog").waitFor({ state: "detached" });
});
