import { expect, test } from "vitest";
import { query } from "../support/sql";
import { wooCommerceStandIn } from "../support/woocommerce-stand-in";
import { sharedSite } from "./site";
import { newVisitor, PHONE } from "./visitor";

const site = sharedSite({ MILLRACE_ALLOW_PRIVATE_HOSTS: "127.0.0.1" });

async function signedIn(role: string, options = {}) {
  const visitor = await newVisitor(site.browser, site.install.url, options);
  await visitor.signIn(site.install.signIns[role]);
  return visitor;
}

test("a marketer uploads codes, sees mail held when they run out, and tops them up from a file", async () => {
  const { page, button, link, heading, sees, confirm, open, mutate, checkScreen } = await signedIn("marketer");
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Coupons" }).click();
  await sees("No coupons yet");
  await checkScreen();

  await button("New offer").click();
  await sees("No store can make codes");
  await page.keyboard.press("Escape");
  await button("Upload codes").click();
  await page.getByLabel("Name", { exact: true }).fill("Spring sale");
  expect(await page.getByLabel("Key", { exact: true }).inputValue()).toBe("spring_sale");
  await page.getByLabel("Codes", { exact: true }).fill("ten % off");
  await sees("“ten % off” is not a code");
  await page.getByLabel("Codes", { exact: true }).fill("SPRING-1\nspring-1");
  await checkScreen();
  await confirm("Create coupon");
  await heading("Spring sale");
  await sees("{{ coupons.spring_sale }}");

  const mail = (id) => ({
    id,
    type: "send-email",
    config: { to: `${id}@example.com`, subject: "Take {{ coupons.spring_sale }}", body: "Enjoy", transactional: true },
  });
  const { id } = await mutate("flows.create", {
    name: "Spring offer",
    definition: {
      nodes: [{ id: "start", type: "manual-trigger", config: {} }, mail("first"), mail("second")],
      edges: [
        { source: "start", target: "first" },
        { source: "first", target: "second" },
      ],
    },
  });
  const { approvalId } = await mutate("flows.publish", { id });
  const manager = await signedIn("manager");
  await manager.mutate("approvals.decide", { id: approvalId, approved: true });
  await manager.mutate("triggers.run", { id });
  await sees("1 message waits for a code");
  await checkScreen();

  await open("/mailbox");
  await sees("They go on when there are codes for “spring_sale”.");
  await link("Open Coupons").click();
  await page.setViewportSize(PHONE.viewport);
  await sees("1 message held");
  await checkScreen();
  await link("Spring sale").click();
  await button("Add codes").click();
  const buffer = Buffer.from("Code,Value\nSPRING-2,10\nSPRING-3,10\n");
  await page.getByLabel("Or choose a file").setInputFiles({ name: "codes.csv", mimeType: "text/csv", buffer });
  await sees("Found 2 codes.");
  await confirm("Add codes");
  const sent = () => query(site.databaseUrl, `SELECT subject FROM messages WHERE "flowId" = $1 ORDER BY id`, [id]);
  await expect.poll(sent, { timeout: 30_000 }).toEqual([{ subject: "Take SPRING-1" }, { subject: "Take SPRING-2" }]);

  await button("Delete").click();
  await confirm("Delete coupon");
  await sees("It is used by the flow “Spring offer”.");
  await open("/reports");
  await page.getByRole("table", { name: "Results by coupon" }).getByText("Spring sale").waitFor();
  await checkScreen();
});

test("a marketer defines an offer, a manager approves it on a phone, and the store makes its codes", async () => {
  const woo = await wooCommerceStandIn({ now: () => new Date() });
  const manager = await signedIn("manager", PHONE);
  await manager.mutate("stores.connect", { type: "woocommerce", address: woo.url, credentials: woo.key });

  const { page, button, heading, sees, confirm, open, checkScreen } = await signedIn("marketer");
  await open("/coupons");
  await button("New offer").click();
  await page.getByLabel("Name", { exact: true }).fill("Welcome gift");
  await page.getByLabel("Percent", { exact: true }).fill("150");
  await confirm("Create offer");
  await sees("Can be 100 at most");
  await checkScreen();
  await page.getByLabel("Percent", { exact: true }).fill("15");
  await confirm("Create offer");
  await heading("Welcome gift");
  await sees("Its offer waits for a manager’s approval.");
  expect(woo.coupons).toEqual([]);

  await manager.open("/approvals");
  await manager.sees(/A new coupon offer/);
  await manager.link("Welcome gift").click();
  await manager.sees("15% off, for 14 days");
  await manager.checkScreen();
  await manager.button("Approve").click();
  await manager.sees(/Approved by/);
  await expect.poll(() => woo.coupons.length, { timeout: 30_000 }).toBe(20);
  await sees("Ready");
  await checkScreen();
});
