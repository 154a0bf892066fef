import { expect, test } from "vitest";
import { definitionSchema } from "@/flow/definition";
import { inspectFlow } from "@/flow/validation/inspect-flow";
import { builtInNodes } from "@/nodes/registry";
import { chain, email, node, onPurchase, wait } from "../support/flows";

const catalog = new Map(builtInNodes.map((type) => [type.type, type]));
const names = new Proxy({}, { get: () => () => undefined });
const inspect = (definition) => inspectFlow(definitionSchema.parse(definition), catalog, names);
const plus = (definition, edges, nodes = []) => ({
  nodes: [...definition.nodes, ...nodes],
  edges: [...definition.edges, ...edges],
});
const simple = chain(onPurchase(), email("a"), email("b"));

test.each([
  ["no trigger", chain(email("a")), [undefined], "needs a trigger"],
  [
    "an edge into a trigger",
    plus(simple, [{ source: "other", target: "start" }], [node("other", "purchase-trigger")]),
    ["start"],
    "lead into a trigger",
  ],
  ["a cycle", plus(simple, [{ source: "b", target: "a" }]), ["a", "b"], "cycle"],
  ["an unreachable node", plus(simple, [], [email("c")]), ["c"], "never be reached"],
  ["an unknown exit", plus(simple, [{ source: "a", exit: "maybe", target: "b" }]), ["a"], "no exit called “maybe”"],
  ["an exit used twice", plus(simple, [{ source: "start", target: "b" }]), ["start"], "more than one node"],
  ["an edge to nowhere", plus(simple, [{ source: "b", target: "gone" }]), ["b"], "not in the flow"],
  ["a repeated id", plus(simple, [], [email("a")]), ["a"], "Two nodes"],
  ["an unknown type", chain(onPurchase(), node("x", "constructor")), ["x"], "no node type"],
  [
    "a later node in a template",
    chain(onPurchase(), email("a", "{{ nodes.b.x }}"), email("b")),
    ["a"],
    "does not come before",
  ],
  [
    "a missing node in an expression",
    chain(onPurchase(), node("if", "if-else", { condition: "{{ nodes.gone.x }} > 1" })),
    ["if"],
    "does not come before",
  ],
  [
    "a broken expression",
    chain(onPurchase(), node("if", "if-else", { condition: "{{ order.total }} >" })),
    ["if"],
    "Expression cannot be read",
  ],
  ["broken Liquid", chain(onPurchase(), email("a", "{{ x | nonsense }}")), ["a"], "Subject cannot be read"],
  [
    "Liquid that reads a file",
    chain(onPurchase(), email("a", "{% include 'package.json' %}")),
    ["a"],
    "Subject cannot be read",
  ],
  [
    "a branch named like the last exit",
    chain(onPurchase(), node("s", "product-split", { branches: [{ id: "other", skus: ["A"] }] })),
    ["s"],
    "same name",
  ],
  ["a wait of centuries", chain(onPurchase(), wait(99_999, "days")), ["wait"], "3,650 days at most"],
  [
    "settings of the wrong kind",
    chain(onPurchase(), node("s", "product-split", { branches: "tea" })),
    ["s"],
    "Branches must be a list",
  ],
])("%s is reported with its node", (_name, definition, nodeIds, words) => {
  expect(inspect(definition).issues).toMatchObject(
    nodeIds.map((nodeId) => ({ nodeId, message: expect.stringContaining(words) })),
  );
});

test("branches may rejoin, errors may have an exit, and a number may come from an expression", () => {
  const definition = chain(
    onPurchase(),
    wait("{{ order.items.length }}", "days"),
    email("a", "{{ nodes.start.total }}"),
  );
  expect(inspect(plus(definition, [{ source: "wait", exit: "error", target: "a" }])).issues).toEqual([]);
});

test("a card reads as a sentence", () => {
  const audience = { orders: { withinDays: 90 }, measure: "count", op: "gte", value: 2 };
  const { cards } = inspect(
    chain(
      onPurchase({ audience, reentry: "once" }),
      wait(3, "days", { at: "09:00" }),
      email("a", "Hi {{ contact.firstName | default: 'there' }}"),
    ),
  );
  expect(cards.map(({ summary }) => summary)).toEqual([
    "When someone buys, if they have at least 2 orders in the last 90 days, once each",
    "Wait 3 days, then until 9:00 their time",
    "Send “Hi [first name]”",
  ]);
});
