import { test } from "vitest";
import { signedHeaders, STORE_SECRET } from "../support/store-sender";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const site = sharedSite();

test("a manager connects a store by its steps, and follows a delivery to its event", async () => {
  const visitor = await newVisitor(site.browser, site.install.url);
  const { page } = visitor;
  await visitor.signIn(site.install.signIns.manager);
  await visitor.open("/stores");
  await page.getByRole("button", { name: "Connect a store" }).click();
  await page.getByRole("button", { name: /^Shopify/ }).click();
  await visitor.button("Set up webhooks by hand").click();
  await visitor.sees("It needs its signing secret.");
  await page.getByLabel("Signing secret").fill(STORE_SECRET);
  await page.getByRole("button", { name: "Save secret" }).click();
  await page.getByText("One is saved.").waitFor();

  const body = JSON.stringify({ id: 9, name: "#9", email: "ada@example.com", currency: "GBP", total_price: "5.00" });
  const headers = signedHeaders("shopify", "orders/paid", body, new Date());
  await fetch(await page.locator("pre").innerText(), { method: "POST", body, headers });
  await page.getByText("Order #9 for £5.00.").waitFor();
  await visitor.checkScreen();
  await page.getByRole("link", { name: "See the event" }).click();
  await page.getByRole("heading", { name: "Order Completed" }).waitFor();
});
