import iconv from "iconv-lite";
import { afterEach, expect, test } from "vitest";
import { SHOPIFY_EXPORT } from "../support/product-files";
import { query } from "../support/sql";
import { sharedSite } from "./site";
import { newVisitor, PHONE } from "./visitor";

const site = sharedSite();
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

const PHOTO = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="teal"/></svg>`;

/** The browser itself answers for the shop's photos, and notes the referrer of each request. */
async function signedIn(role: string, options = {}) {
  const visitor = await newVisitor(site.browser, site.install.url, options);
  const referrers = [];
  await visitor.page.route("https://cdn.shop.test/**", (route) => {
    referrers.push(route.request().headers().referer ?? "");
    return route.fulfill({ contentType: "image/svg+xml", body: PHOTO });
  });
  await visitor.signIn(site.install.signIns[role]);
  return { ...visitor, referrers };
}

test("a marketer imports a file, finds a product, and adds someone to its waiting list", async () => {
  const { page, button, link, heading, sees, confirm, checkScreen, referrers } = await signedIn("marketer");
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Products" }).click();
  await heading("Products");
  await button("Import a file").click();
  const buffer = iconv.encode(
    `${SHOPIFY_EXPORT}pen,Ручка,,,,true,,,,PEN,,,,free,,,,active\n`.replace("é", "e"),
    "windows-1251",
  );
  await page.getByLabel("File", { exact: true }).setInputFiles({ name: "products.csv", mimeType: "text/csv", buffer });
  await page.getByLabel("Your shop’s address").fill("shop.test");
  await confirm("Import products");
  await page.getByLabel("Text encoding").selectOption("windows-1251");
  await checkScreen();
  await confirm("Import products");
  await sees("5 added, 0 changed, 0 unchanged");
  await sees("Row 7: The price “free” is not a number.");
  await checkScreen();
  await confirm("Done");

  await page.getByLabel("Search products").fill("tee-blue");
  const rows = page.getByRole("table", { name: "Products" }).locator("tbody tr");
  await expect.poll(() => rows.allInnerTexts()).toEqual([expect.stringMatching(/Cafe tee.*2 variants.*4 in stock/s)]);
  await expect.poll(() => rows.locator("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  expect(await rows.locator("img").getAttribute("loading")).toBe("lazy");
  expect(new Set(referrers)).toEqual(new Set([""]));
  await checkScreen();

  await link("Cafe tee").click();
  await heading("Cafe tee");
  expect(await link("View in the shop").getAttribute("href")).toBe("https://shop.test/products/tee");
  await page.getByRole("row", { name: /Blue \/ S.*Sold out/ }).waitFor();
  await button("Add a person").click();
  expect(await page.getByRole("dialog").getByLabel("Variant").inputValue()).toBe("TEE-BLUE");
  await page.getByLabel("Email address").fill("ann@example.org");
  await confirm("Add to the list");
  await sees("1 person is waiting");
  await checkScreen();
});

test("a viewer on a phone sorts by revenue and filters, and can change nothing", async () => {
  const demote = `UPDATE memberships SET role = 'viewer' WHERE "userId" = (SELECT id FROM users WHERE email = $1)`;
  await query(site.databaseUrl, demote, [site.install.signIns.manager.email]);
  const { page, open, button, sees, checkScreen } = await signedIn("manager", PHONE);
  await open("/products?days=365");
  await page.getByLabel("Order", { exact: true }).selectOption("revenue");
  const cells = page.getByRole("table", { name: "Products" }).locator("tbody td:last-child");
  await expect
    .poll(async () => {
      const amounts = (await cells.allInnerTexts()).map((text) => Number(text.replace(/[^\d.]/g, "")));
      return amounts[0] > 0 && amounts.every((amount, index) => index === 0 || amount <= amounts[index - 1]);
    })
    .toBe(true);
  expect(await button("Import a file").count()).toBe(0);
  await checkScreen();
  await page.getByLabel("Search products").fill("no such thing");
  await sees("No product matches");
});

test("a segment picks a product by its photo, and narrows its orders by a detail", async () => {
  const { page, open, mutate, button, checkScreen } = await signedIn("marketer");
  const kite = { sku: "KITE", name: "Zephyr kite", price: 20, imageUrl: "https://cdn.shop.test/kite.jpg" };
  await mutate("products.save", {
    items: [{ sku: "KITE-A", parentSku: "KITE", name: "A small Zephyr", price: 20 }, kite],
  });
  await open("/segments/new");
  await button("Add condition").click();
  await page.getByRole("menuitem", { name: "What they have bought" }).click();
  await page.getByRole("combobox", { name: "Products" }).click();
  await page.getByRole("combobox", { name: "Search" }).fill("zephyr");
  const options = page.getByRole("listbox", { name: "Choices" }).getByRole("option");
  await expect
    .poll(async () => (await options.allInnerTexts()).map((text) => text.split("\n")[0]))
    .toEqual(["Zephyr kite", "A small Zephyr", "Use “zephyr”"]);
  expect(await options.first().locator("img").getAttribute("src")).toBe(kite.imageUrl);
  await options.first().click();
  await page.keyboard.press("Escape");
  await button("Remove Zephyr kite").waitFor();

  await button("Narrow by a detail").click();
  const detail = page.getByRole("group", { name: "Detail 1" });
  await detail.getByLabel("Detail", { exact: true }).selectOption("country");
  const counted = page.waitForRequest(
    (request) => !!request.postData()?.includes(`"where":[{"property":"country","op":"eq","value":"GB"}]`),
  );
  await detail.getByLabel("Value").fill("gb");
  await counted;
  await checkScreen();
});
