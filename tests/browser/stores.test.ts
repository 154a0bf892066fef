import { test } from "vitest";
import { signedHeaders, STORE_SECRET } from "../support/store-sender";
import { wooOrder } from "../support/woocommerce-records";
import { WOO_KEY, wooCommerceStandIn } from "../support/woocommerce-stand-in";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const site = sharedSite({ MILLRACE_ALLOW_PRIVATE_HOSTS: "127.0.0.1" });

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

test("a manager connects WooCommerce with a key, sees its history come in, and is told when the key is revoked", async () => {
  const woo = await wooCommerceStandIn({ now: () => new Date() });
  woo.save("orders", wooOrder(1, new Date(Date.now() - 60_000)));
  const { page, button, sees, heading, checkScreen, ...visitor } = await newVisitor(site.browser, site.install.url);
  await visitor.signIn(site.install.signIns.manager);
  await visitor.open("/stores");
  await button("Connect a store").click();
  await page.getByRole("button", { name: /^WooCommerce/ }).click();
  await page.getByLabel("Shop address").fill(woo.url);
  await page.getByLabel("Consumer key").fill(WOO_KEY.consumerKey);
  await page.getByLabel("Consumer secret").fill("cs_mistyped");
  await visitor.confirm("Connect");
  await sees(/Check the consumer secret/);
  await checkScreen();
  await page.getByLabel("Consumer secret").fill(WOO_KEY.consumerSecret);
  await visitor.confirm("Connect");
  await heading("Hats & more");
  await sees("3 products, 0 customers, 1 order");
  await sees("Healthy");
  await checkScreen();

  woo.key = { consumerKey: "ck_another", consumerSecret: "cs_another" };
  await button("Check now").click();
  await sees(/WooCommerce refused the key/);
  await sees("Not working");
  await checkScreen();
});
