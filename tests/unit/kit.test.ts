import * as v from "valibot";
import { expect, test } from "vitest";
import { createTestContext, defineNode, flowBuilder, NodeError, nodes, z } from "@/kit";

const nodeWith = (more) =>
  defineNode({
    type: "test:node",
    label: "Test",
    description: "",
    category: "action",
    icon: "bug",
    settings: z.object({}),
    summary: () => "",
    ...more,
  });

test("the test context resolves expressions, answers each service, and records what happened", async () => {
  const node = nodeWith({
    settings: z.object({ amount: z.number() }),
    async execute({ settings, rawSettings, ai, http, dataSources, integrations, connections, log, emit }) {
      log.info("Asking");
      emit("Asked", settings);
      const answers = [
        await ai.complete({ connectionId: "c", prompt: "hello" }),
        (await http.request({ url: "https://example.com" })).status,
        (await dataSources.query("c", "SELECT 1")).rowCount,
        await dataSources.insert("c", "rows", { a: 1 }),
        await integrations.call("c", "post-message", {}),
        (await connections.get("c")).secret,
      ];
      return { data: { answers, raw: rawSettings.amount } };
    },
  });
  const context = createTestContext({
    input: { price: 4 },
    nodes: { earlier: { count: 3 } },
    ai: ({ prompt }) => prompt.toUpperCase(),
    http: { status: 201 },
    query: [{}, {}],
    insert: (_id, _table, row) => ({ id: 1, ...row }),
    integration: { ok: true },
    connections: [{ id: "c", secret: "s" }],
  });
  const amount = "{{ price * nodes.earlier.count }}";
  expect(await context.run(node, { amount })).toMatchObject({
    exit: "next",
    output: { price: 4, raw: amount, answers: ["HELLO", 201, 2, { id: 1, a: 1 }, { ok: true }, "s"] },
  });
  expect(context.calls.map(({ service }) => service)).toEqual([
    "ai",
    "http",
    "query",
    "insert",
    "integration",
    "connection",
  ]);
  expect(context.logs).toEqual([{ level: "info", message: "Asking" }]);
  expect(context.events).toEqual([{ name: "Asked", properties: { amount: 12 } }]);
  expect((await createTestContext().run(node, { amount: 1 })).error.message).toMatch(/no answer for “ai”/);
});

test("running again after a failure is a retry, which skips checkpointed work; after a success it is not", async () => {
  let charges = 0;
  const node = nodeWith({
    async execute({ checkpoint, attempt }) {
      const charge = await checkpoint("charge", () => ++charges);
      if (attempt === 1) throw new NodeError("RATE_LIMITED", "Slow down.");
      return { data: { charge } };
    },
  });
  const context = createTestContext();
  expect((await context.run(node, {})).error.code).toBe("RATE_LIMITED");
  expect((await context.run(node, {})).data).toEqual({ charge: 1 });
  await context.run(node, {});
  expect(context.checkpoints).toEqual({ charge: 2 });
});

test("Valibot schemas check settings, input and output", async () => {
  const node = nodeWith({
    settings: v.object({ times: v.optional(v.number(), 2) }),
    settingsJsonSchema: { type: "object", properties: { times: { type: "number", default: 2 } } },
    input: v.object({ n: v.number() }),
    output: v.object({ product: v.pipe(v.number(), v.maxValue(10)) }),
    execute: ({ settings, input }) => ({ data: { product: settings.times * input.n } }),
  });
  const run = (n, settings = {}) => createTestContext({ input: { n } }).run(node, settings);
  expect((await run(3)).data).toEqual({ product: 6 });
  expect((await run(3, { times: "many" })).error.code).toBe("INVALID_CONFIG");
  expect((await run("three")).error.message).toMatch(/input is not as expected/);
  expect((await run(30)).error.message).toMatch(/output is not as expected/);
});

test("a built-in node that waits shows its wait", async () => {
  const result = await createTestContext({ now: new Date("2026-05-01T00:00Z") }).run(nodes.delay, {
    duration: 2,
    unit: "hours",
  });
  expect(result.wait).toEqual({ kind: "time", until: "2026-05-01T02:00:00.000Z" });
});

test("the builder writes a definition, and refuses one that could not be published", () => {
  const flow = flowBuilder();
  const split = flow
    .add("start", nodes.purchaseTrigger, {})
    .to(flow.add("big", nodes.ifElse, { condition: "order.total > 9" }));
  split.on("true", flow.add("wait", nodes.delay, { duration: 1, unit: "days" }));
  expect(flow.build().edges).toEqual([
    { source: "start", exit: "next", target: "big" },
    { source: "big", exit: "true", target: "wait" },
  ]);
  split.on("false", flow.add("bad", nodes.delay, { duration: "{{ 1 + }}", unit: "days" }));
  expect(() => flow.build()).toThrow(/- bad: .*cannot be read/);
});
