import { describe, expect, test } from "vitest";
import { shopify } from "@/server/commerce/stores/shopify/shopify";
import { StoreBusy } from "@/server/commerce/stores/store-api";
import { HOUR } from "../../support/flows";
import { hoursAgo, shopifyClient } from "../../support/shopify/client";
import { APP, LASTING_TOKEN } from "../../support/shopify/stand-in";

const ADA = { id: 7, email: "ada@example.com", at: hoursAgo(9), consent: "subscribed" };
const HOOKS = { url: "https://millrace.example.com/hooks/1", wereRefused: false };

describe("the shop's address", () => {
  test.each([
    ["Teapot", "https://teapot.myshopify.com"],
    ["1984", "https://1984.myshopify.com"],
    [" tea-pot.myshopify.com/ ", "https://tea-pot.myshopify.com"],
    ["http://teapot.myshopify.com/admin/orders", "https://teapot.myshopify.com"],
    ["https://admin.shopify.com/store/teapot/orders?x=1", "https://teapot.myshopify.com"],
    ["http://127.0.0.1:8080/admin", "http://127.0.0.1:8080"],
  ])("%s is %s", (typed, address) => expect(shopify.api.toAddress(typed)).toBe(address));

  test.each(["", "shop.example.com", "teapot.myshopify.com.example.com", "a b", "admin.shopify.com", "me@teapot"])(
    "%j is refused",
    (typed) => expect(() => shopify.api.toAddress(typed)).toThrow("my-shop.myshopify.com"),
  );
});

describe("the app", () => {
  test("its token is kept, renewed before it expires, and renewed when it is refused", async () => {
    const { store, clock, readAll } = await shopifyClient();
    const read = () => readAll("orders", clock.now());
    await read();
    clock.advance(23 * HOUR);
    await read();
    expect(store.tokens.size).toBe(1);
    clock.advance(HOUR);
    await read();
    expect([store.tokens.size, store.refusedTokens]).toEqual([2, undefined]);
    store.tokens.clear();
    await read();
    expect([store.tokens.size, store.refusedTokens]).toEqual([1, 1]);
  });

  test("an older app's lasting token takes the client ID's place", async () => {
    const { store, api, access } = await shopifyClient();
    const withToken = (clientId) => api.check({ ...access, credentials: { ...APP, clientId } });
    expect(await withToken(LASTING_TOKEN)).toMatchObject({ name: "Teapot & Co", currency: "GBP", warnings: [] });
    expect(store.tokens.size).toBe(0);
    await expect(withToken("shpat_other")).rejects.toThrow("refused the app's token");
  });

  test.each([
    [{ isInstalled: false }, "not installed", false],
    [{ scopes: ["read_orders"] }, "lacks read_products, read_customers", false],
    [{ sharesCustomerData: false }, "protected customer data", false],
    [{ withheld: ["defaultEmailAddress"], customers: [ADA] }, "webhooks by hand", false],
    [{ interrupt: () => 404 }, "no shop at this address", false],
    [{ interrupt: () => 402 }, "frozen", false],
    [{ interrupt: () => 503 }, "503", true],
  ])("with %j the check says: %s", async (given, words, isTransient) => {
    const { api, access } = await shopifyClient(given);
    await expect(api.check(access)).rejects.toMatchObject({ message: expect.stringContaining(words), isTransient });
  });

  test("a missing permission that it can do without is a warning, until it is given", async () => {
    const { store, api, access } = await shopifyClient({ customers: [ADA], withheld: ["defaultPhoneNumber"] });
    const { scopes } = store;
    store.scopes = ["read_orders", "read_products", "read_customers"];
    const facts = await api.check(access);
    expect(facts).toMatchObject({ canMakeCodes: false, canWriteOptOuts: false });
    expect(facts.warnings.join()).toMatch(
      /read_all_orders.*read_fulfillments.*write_discounts.*write_customers.*phone/,
    );
    expect(await api.keepWebhooks(access, HOOKS)).toBe(store.webhooks.length);
    Object.assign(store, { scopes, withheld: [] });
    expect(await api.check(access)).toMatchObject({ warnings: [], canMakeCodes: true, canWriteOptOuts: true });
    expect(await api.keepWebhooks(access, HOOKS)).toBe(1);
  });

  test("only its own webhooks are removed, and Shopify's refusal of one is told", async () => {
    const { store, api, access } = await shopifyClient({ needsHttps: true });
    const count = await api.keepWebhooks(access, HOOKS);
    await api.keepWebhooks(access, { ...HOOKS, url: "https://other.example.com/" });
    await api.removeWebhooks(access, HOOKS.url);
    expect(store.webhooks.map(({ uri }) => uri)).toEqual(Array(count).fill("https://other.example.com/"));
    await expect(api.keepWebhooks(access, { ...HOOKS, url: "http://localhost/" })).rejects.toThrow("public https");
  });
});

describe("codes", () => {
  const request = (codes, more = {}) => ({
    title: "Welcome",
    offer: { kind: "percent", value: 7 },
    expiresAt: null,
    codes,
    ...more,
  });

  test.each([
    [{ kind: "percent", value: 7 }, { customerGets: { value: { percentage: 0.07 } } }],
    [{ kind: "amount", value: 5.5 }, { customerGets: { value: { discountAmount: { amount: "5.5" } } } }],
    [
      { kind: "free-shipping", minimum: 30 },
      { type: "DiscountCodeFreeShipping", minimumRequirement: { subtotal: { greaterThanOrEqualToSubtotal: "30" } } },
    ],
  ])("%j is one discount, whose codes work once", async (offer, terms) => {
    const { store, api, access } = await shopifyClient();
    const more = { offer, expiresAt: new Date(hoursAgo(-48)) };
    const { codes, discountId } = await api.makeCodes(access, request(["A", "B"], more));
    await api.makeCodes(access, request(["C"], { ...more, discountId }));
    expect(codes).toEqual(["A", "B"]);
    expect(store.discounts).toMatchObject([{ ...terms, usageLimit: 1, endsAt: hoursAgo(-48), codes: ["A", "B", "C"] }]);
  });

  test("a code of another discount is left out, and a repeat after a crash makes nothing twice", async () => {
    const { store, api, access } = await shopifyClient({ codePolls: 1 });
    await api.makeCodes(access, request(["A", "C"], { title: "Another" }));
    const made = await api.makeCodes(access, request(["A", "B", "C", "D"]));
    expect(made.codes).toEqual(["B", "D"]);
    expect(await api.makeCodes(access, request(["A", "B", "C", "D"]))).toEqual(made);
    expect(store.discounts).toHaveLength(2);
  });

  test("a discount that the shop has deleted is made again", async () => {
    const { store, api, access } = await shopifyClient({ codePolls: 1 });
    const { discountId } = await api.makeCodes(access, request(["A"]));
    store.discounts = [];
    const made = await api.makeCodes(access, request(["B", "C"], { discountId }));
    expect(store.discounts).toMatchObject([{ id: made.discountId, codes: made.codes }]);
  });

  test("only codes that are known to work are given when Shopify stops answering", async () => {
    const { api, access } = await shopifyClient({ interrupt: ({ body }) => body.includes("AddedCodes") && 429 });
    const { codes, discountId } = await api.makeCodes(access, request(["A", "B"]));
    expect(codes).toEqual(["A"]);
    await expect(api.makeCodes(access, request(["C"], { discountId }))).rejects.toThrow(StoreBusy);
  });

  test("a refusal gives Shopify's reason", async () => {
    const { api, access } = await shopifyClient();
    await expect(api.makeCodes(access, request(["A"], { expiresAt: new Date(0) }))).rejects.toThrow("Ends at");
  });
});

test("an opt-out is written even if its time is ahead of Shopify's, and a deleted customer is no failure", async () => {
  const { store, api, access } = await shopifyClient({ customers: [{ ...ADA }] });
  await api.writeOptOut(access, { customerId: "shopify:8", at: access.now() });
  await api.writeOptOut(access, { customerId: "shopify:7", at: new Date(hoursAgo(-1)) });
  expect(store.customers).toMatchObject([{ consent: "unsubscribed" }]);
});
