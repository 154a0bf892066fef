import { beforeEach, describe, expect, test } from "vitest";
import { reorderHistory } from "@/flow/orders/reorder-intervals";
import { listReorderIntervals } from "@/server/commerce/orders/load-reorder-intervals";

import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, DAY, email, node, onPurchase, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { createTenant, MUG, purchase, TEA, track } from "../../support/tenant";

const server = sharedApp();
const START = Date.parse("2026-06-01T12:00:00Z");
let shop;
beforeEach(async () => {
  server.clock.set(new Date(START));
  shop = await createTenant(server);
});

const BRANCHES = { tea: { id: "tea", categories: ["Tea"] }, mugs: { id: "mugs", skus: [MUG.sku] } };

/** The named branches of a split all lead to the same steps. */
function about(ids, ...steps) {
  const split = node("which", "product-split", { branches: ids.map((id) => BRANCHES[id]) });
  const rest = chain(...steps);
  return {
    nodes: [onPurchase(), split, ...rest.nodes],
    edges: [
      { source: "start", target: "which" },
      ...ids.map((exit) => ({ source: "which", exit, target: steps[0].id })),
      ...rest.edges,
    ],
  };
}
async function send(...events) {
  await shop.send(...events);
  await server.drain(shop.id);
}
async function pass(days) {
  server.clock.advance(days * DAY);
  await server.drain(shop.id);
}
const basket = (products = [TEA, MUG]) => purchase("ann", { order_id: "7", total: 100, products });
const refund = (refund_id, ...products) => track("ann", "Order Refunded", { order_id: "7", refund_id, products });
const texts = async () =>
  Promise.all(
    (await shop.list("/messages?status=sent")).map(async ({ id }) => (await shop.get(`/messages/${id}`)).text),
  );
const endings = async () =>
  (await shop.runs()).flatMap((run) => (run.status === "exited" ? [run.endReason ?? run.steps.at(-1).reason] : []));

describe("a product split", () => {
  test("passes on each branch's items, and leaves the trigger's alone", async () => {
    const subject = "{{ matched.names }} / {{ matched.branches.mugs[0].name }} / {{ items.size }}";
    await shop.publish(about(["tea", "mugs"], email("mail", subject)));
    await send(basket([MUG, TEA, { sku: "SPOON" }]));
    expect(await shop.subjects()).toEqual(["Earl Grey / Mug / 3"]);
  });

  test("does not hide a property called matched", async () => {
    await shop.publish(about(["tea"], email("mail", "{{ matched }}")));
    await send(purchase("ann", { matched: "by email" }));
    expect(await shop.subjects()).toEqual(["by email"]);
  });

  test("a design has a part for each product that matched and is kept", async () => {
    const part = (text, products) => ({
      type: "part",
      skus: [],
      categories: [],
      ...products,
      listsItems: true,
      content: [{ type: "paragraph", content: [{ type: "text", text }] }],
    });
    const blocks = [
      part("Brew it", { categories: ["Tea", `"%} {{ é`] }),
      part("Wash it", { skus: [MUG.sku] }),
      part("Stir it", { skus: ["SPOON"] }),
    ];
    const design = { previewText: "", headings: "sans", blocks };
    const { id: templateId } = await shop.post("/templates", { name: "Parts", subject: "Care", design });
    const mail = (id) => node(id, "send-email", { templateId });
    await shop.publish(about(["tea", "mugs"], mail("first"), wait(1, "days"), mail("second")));
    await send(basket([TEA, MUG, { sku: "SPOON" }]));
    await send(refund("a", TEA));
    await pass(1);
    const [first, second] = await texts();
    expect(first).toMatch(/Brew it\s+Earl Grey × 1\s+£10.00\s+Wash it\s+Mug × 1/);
    expect(first).not.toMatch(/Stir it|SPOON/);
    expect(second).toMatch(/Wash it\s+Mug × 1/);
    expect(second).not.toMatch(/Brew it|Earl Grey/);
  });
});

describe("refunding a line", () => {
  const later = (subject) => [wait(1, "days"), email("mail", subject)];

  test.each([
    ["after the order", () => [[basket()], [refund("a", TEA)]]],
    ["before the order", () => [[refund("a", TEA)], [basket()]]],
    ["just before the order", () => [[refund("a", TEA), basket()]]],
    ["just after the order", () => [[basket(), refund("a", TEA)]]],
  ])("%s ends only the follow-ups about it", async (_when, batches) => {
    await shop.publish(about(["tea"], ...later("Tea")));
    await shop.publish(about(["mugs"], ...later("Mugs")));
    await shop.publish(about(["tea", "mugs"], ...later("Both: {{ matched.names }}")));
    await shop.publish(chain(onPurchase(), ...later("No split")));
    await shop.publish({ ...about(["tea"], ...later("Kept: {{ matched.names }}")), settings: { keepOnRefund: true } });
    for (const batch of batches()) await send(...batch);
    expect(await endings()).toEqual(["Order 7 had Earl Grey refunded."]);
    await pass(1);
    expect((await shop.subjects()).sort()).toEqual(["Both: Mug", "Kept: Earl Grey", "Mugs", "No split"]);
  });

  test("counts quantities, and a repeated refund once", async () => {
    await shop.publish(
      about(
        ["tea"],
        ...later("{{ matched.items[0].quantity }} left"),
        node("more", "delay", { duration: 1, unit: "days" }),
      ),
    );
    await send(basket([{ ...TEA, quantity: 2 }]), refund("a", TEA));
    await send(refund("a", TEA), refund("b", { sku: "NOT-ORDERED" }));
    await pass(1);
    expect([await shop.subjects(), await endings()]).toEqual([["1 left"], []]);
    await send(refund("c", TEA));
    expect(await endings()).toEqual(["Order 7 had Earl Grey refunded."]);
  });

  test("stops a message that is not yet sent", async () => {
    await shop.publish(about(["tea"], email("mail")));
    await send(basket(), refund("a", TEA));
    expect(await shop.list("/messages")).toMatchObject([
      { status: "skipped", reason: "Order 7 had Earl Grey refunded." },
    ]);
  });
});

describe("a replenishment delay", () => {
  const ago = (days) => ({ timestamp: new Date(START - days * DAY).toISOString() });
  /** Tea's gaps are 10, 20 and 90 days. The mug has one, of 5. */
  const history = () =>
    send(
      ...[200, 190, 190, 170].map((days) => purchase("bob", {}, ago(days))),
      ...[150, 60].map((days) => purchase("cat", {}, ago(days))),
      ...[55, 50].map((days) => purchase("cat", { products: [MUG] }, ago(days))),
    );
  const reminding = (config) => [
    node("low", "replenishment-delay", config),
    email("mail", "More {{ reorder.product }}?"),
  ];
  const intervals = (filter) =>
    inTenant(server.app, shop.id, (scope) => listReorderIntervals(scope, { skus: [], categories: [], ...filter }));

  test("waits for the median gap, and says what that rests on", async () => {
    await history();
    await shop.publish(chain(onPurchase(), ...reminding({ minimumSample: 3, daysBefore: 2 })));
    await send(basket([MUG, TEA]));
    await pass(17.9);
    expect(await shop.subjects()).toEqual([]);
    await pass(0.1);
    expect(await shop.subjects()).toEqual(["More Earl Grey?"]);
    expect((await shop.runs())[0].steps[1].reason).toBe(
      "A wait of 18 days: Earl Grey is usually bought again after 20 days, going by 3 reorders.",
    );
    expect(await intervals({ categories: ["Tea"] })).toEqual({
      items: [{ sku: TEA.sku, name: "Earl Grey", days: 20, sample: 3 }],
      total: 1,
    });
  });

  test("falls back when the matched product has too few reorders", async () => {
    await history();
    await shop.publish(about(["mugs"], ...reminding({ minimumSample: 3, fallbackDays: 40 })));
    await send(basket());
    await pass(40);
    expect((await shop.runs())[0].steps[2].reason).toBe(
      "A wait of 40 days: 40 days is assumed for Mug, with 1 reorder of the 3 needed.",
    );
  });

  test("a reorder cancels the reminder and starts its own, and another product does not", async () => {
    await shop.publish(about(["tea"], ...reminding()));
    await send(basket());
    await pass(10);
    await send(purchase("ann", { products: [MUG] }), purchase("bob"));
    expect(await endings()).toEqual([]);
    await send(purchase("ann", { order_id: "8" }));
    expect(await endings()).toEqual(["No reminder is needed: they bought Earl Grey again, in order 8."]);
    await pass(29);
    expect(await shop.subjects()).toEqual([]);
    await pass(1);
    expect(await shop.subjects()).toEqual(["More Earl Grey?", "More Earl Grey?"]);
  });

  test("a reorder that came before the delay counts", async () => {
    await shop.publish(about(["tea"], wait(2, "days"), ...reminding()));
    await send(basket());
    await pass(1);
    await send(purchase("ann", { order_id: "8" }));
    await pass(1);
    expect(await endings()).toEqual(["No reminder is needed: they bought Earl Grey again, in order 8."]);
  });

  test("an interval never sees later orders", () => {
    const at = reorderHistory([0, 10, 40].map((day) => ({ contactId: "ann", orderedAt: day * DAY, skus: ["TEA"] })));
    expect([10, 11, 41].map((day) => at(new Date(day * DAY))("TEA"))).toEqual([
      undefined,
      { days: 10, sample: 1 },
      { days: 20, sample: 2 },
    ]);
  });
});
