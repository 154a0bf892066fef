import { beforeEach, describe, expect, test } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { doChores } from "@/server/entry/jobs/do-chores";
import { chain, DAY, email, HOUR, node, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { createTenant, purchase, track } from "../../support/tenant";

const server = sharedApp();
let shop;
beforeEach(async () => void (shop = await createTenant(server)));

const POT = { sku: "POT", name: "Teapot", price: 40, url: "https://shop.test/pot" };
const RED = { sku: "POT-RED", parentSku: "POT", name: "Red teapot", price: 40 };
const BLUE = { ...RED, sku: "POT-BLUE", name: "Blue teapot" };
async function list(...items) {
  await shop.post("/products", { items });
  await server.drain(shop.id);
}
async function after(ms) {
  server.clock.advance(ms);
  await server.drain(shop.id);
}
const mail = async () =>
  (await shop.list("/messages?status=sent")).map(({ to, subject }) => `${to.split("@")[0]}: ${subject}`).sort();

describe("back in stock", () => {
  const flow = (...steps) =>
    chain(node("start", "back-in-stock-trigger"), ...steps, email("back", "{{ product.name }} {{ product.url }}"));
  const ask = (who, sku = "POT") => shop.post("/products/waiting", { sku, email: `${who}@example.com` });

  test("tells those who asked, once", async () => {
    await shop.publish(flow());
    await list({ ...POT, inStock: false });
    for (const who of ["ann", "Ann", "bob"]) await ask(who);
    for (const inStock of [false, true, false, true]) await list({ ...POT, inStock });
    expect(await mail()).toEqual(["ann: Teapot https://shop.test/pot", "bob: Teapot https://shop.test/pot"]);
  });

  test("tells five for each unit, oldest first, and more each hour while it lasts", async () => {
    await shop.publish(flow());
    await list({ ...POT, stock: 0 });
    for (let number = 10; number < 22; number++) await ask(`p${number}`);
    await list({ ...POT, stock: 1 });
    expect((await mail()).map((line) => line.slice(0, 3))).toEqual(["p10", "p11", "p12", "p13", "p14"]);
    await list({ ...POT, stock: 1, price: 41 });
    await after(HOUR - 1);
    expect(await mail()).toHaveLength(5);
    await after(1);
    await list({ ...POT, stock: 0 });
    await after(DAY);
    expect(await mail()).toHaveLength(10);
    await list({ ...POT, stock: 3 });
    expect(await mail()).toHaveLength(12);
  });

  test("a variant brings back its product, and not the other variants", async () => {
    await shop.publish(flow());
    await list(POT, { ...RED, inStock: false }, { ...BLUE, inStock: false });
    await Promise.all([ask("any"), ask("red", "POT-RED"), ask("blue", "POT-BLUE")]);
    await list({ ...RED, inStock: true });
    expect(await mail()).toEqual(["any: Teapot https://shop.test/pot", "red: Red teapot https://shop.test/pot"]);
  });

  test("people stay on the list until a flow would tell them, and until it has really been sold out", async () => {
    await list({ ...POT, inStock: false });
    await ask("ann");
    await list({ ...POT, inStock: true });
    await ask("bob");
    await shop.publish(flow());
    await server.drain(shop.id);
    expect(await mail()).toEqual(["ann: Teapot https://shop.test/pot"]);
  });

  test("if it has sold out again, the run says so and its person goes back on the list", async () => {
    await shop.publish(flow(wait(1, "hours")));
    await list({ ...POT, inStock: false });
    await ask("ann");
    for (const inStock of [true, false]) await list({ ...POT, inStock });
    await after(HOUR);
    expect(await mail()).toEqual([]);
    expect((await shop.runs())[0].steps.at(-1).reason).toBe(
      "Left the flow before this message, because Teapot is sold out again.",
    );
    await list({ ...POT, inStock: true });
    await after(HOUR);
    expect(await mail()).toEqual(["ann: Teapot https://shop.test/pot"]);
  });

  test("a message that waits while it sells out is skipped, and its person is told of the next restock", async () => {
    const flowId = await shop.publish(flow());
    await list({ ...POT, inStock: false });
    await ask("ann");
    await shop.post("/products", { items: [{ ...POT, inStock: true }] });
    while (await doChores(server.app, shop.id));
    await processEvents(server.app, shop.id);
    await list({ ...POT, inStock: false });
    expect(await shop.list(`/messages?flowId=${flowId}`)).toMatchObject([
      { status: "skipped", reason: "By the time it could go, Teapot is sold out again." },
    ]);
    await list({ ...POT, inStock: true });
    expect(await mail()).toHaveLength(1);
  });

  test("an unknown product or a bad address is refused by its field", async () => {
    await list(POT);
    const post = (body) => shop.request("POST", "/products/waiting", body);
    expect(await post({ sku: "PAN", email: "ann@example.com" })).toMatchObject({
      status: 400,
      body: { issues: [{ path: ["sku"] }] },
    });
    expect(await post({ sku: "POT", email: "ann" })).toMatchObject({
      status: 400,
      body: { issues: [{ path: ["email"] }] },
    });
  });
});

describe("a price drop", () => {
  const flow = (config = {}) =>
    chain(
      node("start", "price-drop-trigger", config),
      email("less", "{{ product.name }} {{ event.properties.previous_price }} {{ product.price }}"),
    );
  const view = (who, sku = "POT", more = {}) => track(who, "Product Viewed", { sku }, more);
  async function send(...events) {
    await shop.send(...events);
    await server.drain(shop.id);
  }

  test("is told to those who lately viewed or left it, and have not bought it", async () => {
    await shop.publish(flow());
    await list(POT, RED, BLUE);
    await send(
      view("viewer", "POT-RED"),
      view("browser"),
      track("leaver", "Checkout Started", { products: [{ sku: "POT-RED" }] }),
      view("blue", "POT-BLUE"),
      view("longago", "POT-RED", { timestamp: new Date(server.clock.now().getTime() - 40 * DAY).toISOString() }),
      view("buyer", "POT-RED"),
      purchase("buyer", { products: [{ sku: "POT-BLUE", price: 40 }] }),
    );
    await list({ ...RED, price: 30 });
    expect(await mail()).toEqual(["browser", "leaver", "viewer"].map((who) => `${who}: Red teapot 40 30`));
  });

  test("a sale tells each person once, of its largest fall, and the same price is not news again", async () => {
    await shop.publish(flow());
    const PAN = { sku: "PAN", name: "Pan", price: 10 };
    await list(POT, PAN);
    await send(view("ann"), view("ann", "PAN"));
    await list({ ...POT, price: 36 }, { ...PAN, price: 5 });
    await after(2 * DAY);
    for (const price of [10, 5]) await list({ ...PAN, price });
    expect(await mail()).toEqual(["ann: Pan 10 5"]);
    await list({ ...PAN, price: 4 });
    expect(await mail()).toHaveLength(2);
  });

  test("a rise, a discounted order, a sold-out product and a small fall tell nobody", async () => {
    await shop.publish(flow({ minPercent: 10 }));
    await list(POT);
    await send(view("ann"), purchase("bob", { products: [{ sku: "POT", price: 5 }] }));
    await list({ ...POT, price: 50 });
    await list({ ...POT, price: 30, inStock: false });
    await list({ ...POT, price: 29, inStock: true });
    expect(await shop.list("/runs")).toEqual([]);
  });

  test("a backtest replays the falls that there were, at their own prices", async () => {
    await list(POT);
    await send(view("ann"));
    for (const price of [30, 45]) await list({ ...POT, price });
    await after(DAY);
    const { id: flowId } = await shop.post("/flows", { name: "Cheaper", definition: flow() });
    const { id } = await shop.post(`/flows/${flowId}/backtests`, {
      from: "2026-03-01",
      to: server.clock.now().toISOString().slice(0, 10),
    });
    await server.drain(shop.id);
    expect(await shop.get(`/backtests/${id}`)).toMatchObject({ entered: 1, outcomes: { completed: 1 } });
  });

  test("both starters pass a test run", async () => {
    for (const key of ["back-in-stock", "price-drop"]) {
      const { definition } = await shop.get(`/flows/${(await shop.post(`/starters/${key}/flows`)).id}`);
      expect(await shop.post("/flows/test-run", { definition })).toMatchObject({
        status: "completed",
        wouldNotEnter: null,
      });
    }
  });
});
