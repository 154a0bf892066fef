import { beforeEach, describe, expect, test } from "vitest";
import { listReorderIntervals } from "@/server/commerce/orders/load-reorder-intervals";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, node, onPurchase } from "../../support/flows";
import { addMember } from "../../support/members";
import { sharedApp } from "../../support/shared-app";
import { createTenant, MUG, purchase, track } from "../../support/tenant";

const server = sharedApp();
let shop;
beforeEach(async () => void (shop = await createTenant(server)));

const HOODIE = {
  sku: "HOODIE",
  name: "Hoodie",
  categories: ["Hoodies", "Clothing"],
  price: 40,
  url: "https://shop.test/hoodie?a=1&b=2",
  imageUrl: "https://shop.test/hoodie.jpg",
};
const RED = { sku: "H-RED", parentSku: "HOODIE", name: "Red hoodie", categories: ["Sale"], price: 40, stock: 3 };
const BLUE = { sku: "H-BLUE", parentSku: "HOODIE", name: "Blue hoodie", price: 45, inStock: false };
const CAP = { sku: "CAP", name: "Cap", categories: ["Hats", "Clothing"], price: 15 };

const save = (items = [HOODIE, RED, BLUE, CAP]) => shop.post("/products", { items });
/** As a store sends it: with no category. */
const line = ({ sku, name, price }, quantity = 1) => ({ sku, name, price, quantity });
const daysAgo = (days) => ({ timestamp: new Date(server.clock.now() - days * DAY) });
const skus = async (query) => (await shop.get(`/products?sort=name&${query}`)).items.map(({ sku }) => sku);
const find = async (sku) => (await shop.get(`/products?sku=${sku}`)).items[0];
async function send(...events) {
  await shop.send(...events);
  await server.drain(shop.id);
}
async function everyPage(path) {
  const seen = [];
  for (let cursor = ""; cursor !== null;) {
    const page = await shop.get(`${path}&limit=1${cursor && `&cursor=${cursor}`}`);
    seen.push(...page.items.map(({ sku }) => sku));
    cursor = page.nextCursor;
  }
  return seen;
}

describe("POST /products", () => {
  test("adds and updates by SKU, and keeps what is left out", async () => {
    expect(await save()).toEqual({ added: 4, changed: 0 });
    expect(await save()).toEqual({ added: 0, changed: 0 });
    expect(await save([{ sku: "CAP", name: "Flat cap", price: 12.5 }])).toEqual({ added: 0, changed: 1 });
    expect(await find("CAP")).toMatchObject({
      name: "Flat cap",
      price: 12.5,
      currency: "GBP",
      category: "Hats",
      inStock: true,
    });
  });

  test("gives a variant its parent's categories, link and photo, and the parent its variants' stock", async () => {
    await save();
    const { url, imageUrl } = HOODIE;
    expect(await find("H-RED")).toMatchObject({ categories: ["Sale", "Hoodies", "Clothing"], url, imageUrl });
    expect(await find("HOODIE")).toMatchObject({ inStock: true, stock: 3, variantCount: 2 });
    await save([{ ...RED, stock: 0 }]);
    expect(await find("HOODIE")).toMatchObject({ inStock: false });
  });

  test.each([
    [{ price: -1 }, "price"],
    [{ url: "javascript:alert(1)" }, "must start with http"],
    [{ parentSku: "CAP" }, "must not be its own SKU"],
  ])("refuses %j, and saves nothing", async (change, cause) => {
    const answer = await shop.request("POST", "/products", { items: [HOODIE, { ...CAP, ...change }] });
    expect(answer).toMatchObject({ status: 400, body: { message: expect.stringContaining(cause) } });
    expect(await shop.total("/products")).toBe(0);
  });

  test("a discounted order leaves the catalogue's price alone", async () => {
    await save();
    await send(purchase("ann", { products: [{ ...line(CAP), name: "Cap (offer)", price: 5 }, MUG] }));
    expect(await find("CAP")).toMatchObject({ name: "Cap", price: 15, listed: true });
    expect(await find(MUG.sku)).toMatchObject({ categories: ["Kitchen"], listed: false });
  });
});

test("the list is searched, filtered and paged, with products before variants", async () => {
  await save([HOODIE, RED, BLUE, CAP, { sku: "OLD", name: "Apron", price: 1, removed: true }]);
  await save([{ sku: "LONE", parentSku: "UNKNOWN", name: "100% wool", price: 1 }]);
  expect(await everyPage("/products?sort=name")).toEqual(["CAP", "HOODIE", "LONE", "H-BLUE", "H-RED", "OLD"]);
  expect(await everyPage("/products?sort=newest")).toEqual(["LONE", "OLD", "CAP", "H-BLUE", "H-RED", "HOODIE"]);
  expect(await skus("level=product")).toEqual(["CAP", "HOODIE", "LONE", "OLD"]);
  expect(await skus("level=product&search=h-red")).toEqual(["HOODIE"]);
  expect(await skus("level=item&stock=in")).toEqual(["CAP", "LONE", "H-RED"]);
  expect(await skus("stock=out")).toEqual(["H-BLUE"]);
  expect(await skus("stock=removed")).toEqual(["OLD"]);
  expect(await skus("search=%25")).toEqual(["LONE"]);
  expect(await skus("search=cloth")).toEqual(await skus("category=Clothing"));
  expect(await shop.total("/products?category=Clothing")).toBe(4);
});

test("a product counts each person who waits for it or a variant once", async () => {
  await save();
  for (const [sku, name] of [
    ["H-BLUE", "ann"],
    ["H-BLUE", "ANN"],
    ["H-RED", "ann"],
    ["HOODIE", "bob"],
  ])
    await shop.post("/products/waiting", { sku, email: `${name}@example.com` });
  const { id } = await find("HOODIE");
  const hoodie = await shop.get(`/products/${id}`);
  expect(hoodie).toMatchObject({
    waiting: 2,
    parent: null,
    variants: [
      { sku: "H-BLUE", waiting: 1 },
      { sku: "H-RED", waiting: 1 },
    ],
  });
  expect((await shop.get(`/products/${hoodie.variants[0].id}`)).parent).toEqual({ id, name: "Hoodie" });
  const unknown = await shop.request("POST", "/products/waiting", { sku: "NONE", email: "ann@example.com" });
  expect(unknown).toMatchObject({ status: 400, body: { message: expect.stringContaining("no product with the SKU") } });
});

describe("order lines resolve against the catalogue", () => {
  test.each([{ skus: ["HOODIE"] }, { categories: ["Hoodies"] }, { categories: ["Sale"] }])(
    "in a split on %j",
    async (branch) => {
      await save();
      const split = node("which", "product-split", { branches: [{ id: "it", ...branch }] });
      await shop.publish(chain(onPurchase(), split, { it: email("yes", "{{ matched.names }}"), other: email("no") }));
      await send(purchase("ann", { products: [line(CAP), line(RED)] }), purchase("bob", { products: [line(CAP)] }));
      expect((await shop.subjects()).sort()).toEqual(["Red hoodie", "no"]);
    },
  );

  test("in segments, for orders from before there was one, and again when a category changes", async () => {
    await send(purchase("ann", { products: [line(BLUE)] }), purchase("bob", { products: [line(CAP)] }));
    const segment = async (orders) =>
      (await shop.post("/segments", { name: "Buyers", rule: { orders, measure: "count", op: "gte", value: 1 } })).id;
    const ids = [await segment({ categories: ["Clothing"] }), await segment({ skus: ["HOODIE"] })];
    async function counts() {
      await server.drain(shop.id);
      return Promise.all(ids.map(async (id) => (await shop.get(`/segments/${id}`)).count));
    }
    expect(await counts()).toEqual([0, 0]);
    await save();
    expect(await counts()).toEqual([2, 1]);
    await save([{ ...HOODIE, categories: ["Hoodies"] }]);
    expect(await counts()).toEqual([1, 1]);
  });

  test("in an email's items and product parts", async () => {
    await save();
    const part = (text, products) => ({
      ...{ type: "part", skus: [], categories: [], listsItems: false, ...products },
      content: [{ type: "paragraph", content: [{ type: "text", text }] }],
    });
    const blocks = [
      part("By parent", { skus: ["HOODIE"] }),
      part("By third category", { categories: ["Clothing"] }),
      part("By neither", { skus: ["H-BLUE"], categories: ["Hats"] }),
      { type: "items" },
    ];
    const design = { previewText: "", headings: "sans", blocks };
    const subject = "{{ order.items[0].categories | join: '/' }}";
    const { id: templateId } = await shop.post("/templates", { name: "Care", subject, design });
    await shop.publish(chain(onPurchase(), node("mail", "send-email", { templateId })));
    await send(purchase("ann", { products: [line(RED), MUG] }));
    const message = await shop.get(`/messages/${(await shop.list("/messages?status=sent"))[0].id}`);
    expect(message.subject).toBe("Sale/Hoodies/Clothing");
    expect(message.text).toMatch(/By parent\s+By third category\s+Red hoodie \[http\S+\] × 1\s+£40.00\s+Mug × 1/);
    expect(message.html.match(/<img src="https:\/\/shop\.test[^"]*"/g)).toEqual([`<img src="${HOODIE.imageUrl}"`]);
  });

  test("in reorder intervals, pickers and the thank-you starter", async () => {
    await save();
    const buyers = Array.from({ length: 30 }, (_, index) => `buyer${index}`);
    await send(
      ...buyers.flatMap((buyer) =>
        [90, 60, 30].map((days) => purchase(buyer, { products: [line(RED)] }, daysAgo(days))),
      ),
    );
    const reordered = async (filter) =>
      (
        await inTenant(server.app, shop.id, (scope) =>
          listReorderIntervals(scope, { skus: [], categories: [], ...filter }),
        )
      ).items.map(({ sku }) => sku);
    expect(await reordered({ skus: ["HOODIE"] })).toEqual(["H-RED"]);
    expect(await reordered({ categories: ["Clothing"] })).toEqual(["H-RED"]);
    expect(await reordered({ categories: ["Hats"] })).toEqual([]);

    const member = await addMember(server, shop.id, "marketer");
    expect((await member.call("query", "builder.options")).data.categories).toEqual([
      "Clothing",
      "Hats",
      "Hoodies",
      "Sale",
    ]);
    const { id } = (await member.call("mutation", "starters.create", { key: "thank-you" })).data;
    await shop.post(`/flows/${id}/publish`);
    await send(purchase("ann", { products: [MUG, line(BLUE)] }));
    const [message] = await shop.list("/messages?status=sent");
    expect(message.subject).toBe("Thank you for your Hoodies order");
    expect((await shop.get(`/messages/${message.id}`)).text).toContain("We hope you love Blue hoodie");
  });
});

test("a rule finds an order's discount code, whichever way the store wrote it", async () => {
  await send(purchase("ann", { discount_codes: ["welcome10"] }), purchase("bob", { coupon: "WELCOME100" }));
  const where = [{ property: "discountCodes", op: "contains", value: "WELCOME10" }];
  const rule = { orders: { where }, measure: "count", op: "gte", value: 1 };
  expect(await shop.post("/segments/preview", { rule })).toMatchObject({ count: 1 });
});

test("a test purchase is of something that can be bought", async () => {
  await save([HOODIE, BLUE, RED]);
  await shop.publish(chain(onPurchase(), email("mail", "{{ order.items[0].sku }}")));
  const member = await addMember(server, shop.id, "marketer");
  for (const sku of [undefined, "HOODIE", "H-BLUE"]) {
    await member.call("mutation", "events.sendTestPurchase", { sku });
    await server.drain(shop.id);
  }
  expect(await shop.subjects()).toEqual(["H-RED", "H-RED", "H-BLUE"]);
});

describe("sales", () => {
  const sold = async (query = "") =>
    (await shop.get(`/products/sales?${query}`)).items.map(({ sku, sales: { units, orders, revenue } }) =>
      [sku, units, orders, ...revenue.map(({ amount, currency }) => `${amount} ${currency}`)].join(" "),
    );

  test("roll up to the parent, count an order once, and keep currencies apart", async () => {
    await send(
      purchase("ann", { products: [line(RED, 2), line(BLUE), MUG] }),
      purchase("bob", { products: [{ ...line(CAP), price: 9_000 }], currency: "JPY" }),
      purchase("bob", { products: [{ ...line(RED), price: 50 }], currency: "EUR" }),
      purchase("cat", { products: [line(CAP, 20)] }, daysAgo(31)),
    );
    await save();
    expect(await sold("level=product")).toEqual(["HOODIE 4 2 125 GBP 50 EUR", "MUG-1 1 1 8 GBP", "CAP 1 1 9000 JPY"]);
    expect(await sold("parentSku=HOODIE&sort=name")).toEqual(["H-BLUE 1 1 45 GBP", "H-RED 3 2 80 GBP 50 EUR"]);
    expect(await everyPage("/products/sales?level=product&days=90")).toEqual(["CAP", "HOODIE", "MUG-1"]);
  });

  test("leave out returned lines, and orders that were cancelled or refunded in full", async () => {
    await save();
    const order = (order_id) => purchase("ann", { order_id, products: [line(RED, 3), line(CAP)] });
    await send(...["returned", "cancelled", "refunded"].map(order));
    await send(
      track("ann", "Order Refunded", { order_id: "returned", refund_id: 1, products: [line(RED), line(CAP)] }),
      track("ann", "Order Refunded", { order_id: "returned", refund_id: 2, products: [line(RED)] }),
      track("ann", "Order Cancelled", { order_id: "cancelled" }),
      track("ann", "Order Refunded", { order_id: "refunded" }),
    );
    expect(await sold("level=product")).toEqual(["HOODIE 1 1 40 GBP", "CAP 0 0"]);
  });
});
