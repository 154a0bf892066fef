import { beforeEach, describe, expect, test } from "vitest";
import { chain, DAY, HOUR, node, onPurchase, SECOND } from "../../support/flows";
import { recordingServer } from "../../support/recording-server";
import { sharedApp } from "../../support/shared-app";
import { createTenant, purchase } from "../../support/tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
let shop;
beforeEach(async () => void (shop = await createTenant(server)));

const now = () => server.clock.now().getTime();
const connect = async (type, settings, secret = "very-secret-value") =>
  (await shop.post("/connections", { type, name: "Service", secret, settings })).id;
const busy = (headers = {}) => ({ status: 429, headers, json: { error: { type: "rate_limit_error" } } });
const statuses = async () => (await shop.list("/runs")).map(({ status }) => status);

async function buy(count = 1) {
  await shop.send(...Array.from({ length: count }, () => purchase(crypto.randomUUID())));
  await server.drain(shop.id);
}

async function pass(ms, times = 1) {
  for (let step = 0; step < times; step++) {
    server.clock.advance(ms);
    await server.drain(shop.id);
  }
}

describe("Slack", () => {
  async function slackStep(answer) {
    const { url, requests } = await recordingServer(answer);
    const slackConnectionId = await connect("slack", {}, `${url}/services/very-secret-value`);
    const step = node("post", "notify-team", { channel: "slack", slackConnectionId, subject: "{{ order.id }}" });
    return { requests, flow: chain(onPurchase(), step) };
  }

  test("a burst from two flows is posted once each, at one a second, and holds up no other connection", async () => {
    const [shared, other] = [await slackStep(() => ({ body: "ok" })), await slackStep(() => ({ body: "ok" }))];
    for (const { flow } of [shared, shared]) await shop.publish(flow);
    await buy(6);
    const posted = [shared.requests.length];
    await shop.publish(other.flow);
    await buy();
    expect(other.requests).toHaveLength(1);
    for (let second = 0; second < 10; second++) posted.push((await pass(SECOND), shared.requests.length));
    expect(posted).toEqual([4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]);
    expect(await statuses()).toEqual(Array(15).fill("completed"));
  });

  test("nothing is posted during a Retry-After, and refusals use up no attempts", async () => {
    const { requests, flow } = await slackStep((_request, count) =>
      count <= 4 ? busy({ "retry-after": "120" }) : { body: "ok" },
    );
    await shop.publish(flow);
    await buy();
    await pass(119 * SECOND);
    await buy();
    expect(requests).toHaveLength(1);
    expect((await shop.runs())[1].steps[1].reason).toBe("Waiting for its turn: “Service” is at its rate limit.");
    await pass(SECOND);
    expect(requests).toHaveLength(2);
    await pass(121 * SECOND, 5);
    expect([requests.length, await statuses()]).toEqual([6, ["completed", "completed"]]);
  });

  test("a service that never stops refusing fails the step in the end", async () => {
    const { flow } = await slackStep(() => busy({ "retry-after": "not a time" }));
    await shop.publish(flow);
    await buy();
    await pass(DAY, 5);
    expect(await shop.list("/runs")).toMatchObject([{ status: "failed", error: { code: "RATE_LIMITED" } }]);
  });
});

describe.each([
  ["anthropic", "", (reason) => ({ content: [{ type: "text", text: "praise" }], stop_reason: reason ?? "end_turn" })],
  [
    "openai-compatible",
    "/v1",
    (reason) => ({ choices: [{ message: { content: "praise" }, finish_reason: reason ?? "stop" }] }),
  ],
])("AI through %s", (type, path, reply: any) => {
  async function classify(answer) {
    const { url, requests } = await recordingServer(answer);
    const connectionId = await connect(type, { baseUrl: url + path, model: "a-model" });
    await shop.publish(
      chain(
        onPurchase(),
        node("it", "ai-classify", { connectionId, text: "Lovely", categories: [{ name: "praise" }] }),
      ),
    );
    return requests;
  }

  test("a burst against a limit of two a minute all gets through", async () => {
    const [start, answered] = [now(), []];
    await classify(() => {
      const minute = Math.floor((now() - start) / 60_000);
      if (answered.filter((earlier) => earlier === minute).length === 2) return busy({ "retry-after": "60" });
      answered.push(minute);
      return { json: reply() };
    });
    await buy(10);
    await pass(65 * SECOND, 4);
    expect([answered.length, await statuses()]).toEqual([10, Array(10).fill("completed")]);
  });

  test.each([
    [429, () => ({ "retry-after-ms": "3600000", "retry-after": "1" })],
    [429, () => ({ "retry-after": new Date(now() + HOUR).toUTCString() })],
    [529, () => ({ "retry-after": "3600" })],
  ])("a %i is tried again when it asks, and no sooner: %#", async (status, headers) => {
    const requests = await classify((_request, count) =>
      count === 1 ? { ...busy(headers()), status } : { json: reply() },
    );
    await buy();
    await pass(HOUR - SECOND);
    expect(requests).toHaveLength(1);
    await pass(SECOND);
    expect(await statuses()).toEqual(["completed"]);
  });

  const refusal = { choices: [{ message: { content: "praise", refusal: "No." }, finish_reason: "stop" }] };
  test.each(
    type === "anthropic"
      ? [
          ["refused", { json: reply("refusal") }],
          ["cut off", { json: reply("max_tokens") }],
          ["cut off", { json: reply("model_context_window_exceeded") }],
          ["pause_turn", { json: reply("pause_turn") }],
        ]
      : [
          ["refused", { json: refusal }],
          ["content filter", { json: reply("content_filter") }],
          ["cut off", { json: reply("length") }],
          ["tool_calls", { json: reply("tool_calls") }],
          ["out of credit", { status: 429, json: { error: { code: "insufficient_quota" } } }],
        ],
  )("a reply that is not a whole answer fails the step, saying “%s”", async (words, answer) => {
    await classify(() => answer);
    await buy();
    await pass(HOUR, 2);
    expect(await shop.list("/runs")).toMatchObject([
      { status: "failed", error: { message: expect.stringContaining(words) } },
    ]);
  });
});

test.each([
  [true, ["completed", "completed"]],
  [false, ["failed", "completed"]],
])("an HTTP connection's steps wait out its Retry-After, with retryOnError %s", async (retryOnError, expected) => {
  const { url, requests } = await recordingServer((_request, count) =>
    count === 1 ? busy({ "retry-after": "600" }) : {},
  );
  const connectionId = await connect("http", { baseUrl: url });
  await shop.publish(chain(onPurchase(), node("it", "http-request", { connectionId, retryOnError })));
  await buy();
  await pass(599 * SECOND);
  await buy();
  expect(requests).toHaveLength(1);
  await pass(SECOND);
  expect(await statuses()).toEqual(expected);
});
