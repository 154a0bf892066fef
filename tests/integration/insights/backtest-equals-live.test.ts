import fc from "fast-check";
import { afterAll, beforeAll, expect, it } from "vitest";
import { Replay } from "@/flow/backtest/replay";
import { loadBacktestSetups } from "@/server/insights/backtests/load-backtest-setups";
import { loadContactHistories } from "@/server/insights/backtests/load-histories";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { DAY, HOUR } from "../../support/flows";
import { scenario } from "../../support/random-flows";
import { createTenant, identify, purchase, TEA, track } from "../../support/tenant";
import { START_TIME, startTestApp } from "../../support/test-app";

const SEED = Number(process.env.BACKTEST_SEED ?? 1);
const CASES = Number(process.env.BACKTEST_CASES ?? 6);

let server;
beforeAll(async () => void (server = await startTestApp()));
afterAll(() => server.close());

/** Moves the clock to `end`, stopping whenever a run or a message is due. */
async function liveUntil(shop, end: number) {
  for (;;) {
    const [{ due }] = await inTenant(
      server.app,
      shop.id,
      ({ tx }) =>
        tx.$queryRaw<
          { due: Date | null }[]
        >`SELECT least((SELECT min("wakeAt") FROM runs), (SELECT min("dueAt") FROM outbox)) AS due`,
    );
    if (!due || due.getTime() >= end) return server.clock.set(new Date(end));
    server.clock.set(due);
    await server.drain(shop.id);
  }
}

async function act(shop, { who, what, products, flag }, index, latest: Map<string, string>) {
  const [plan, cart, order_id] = [flag ? "gold" : "free", flag ? 1 : 2, latest.get(who) ?? "none"];
  if (what === "buy") latest.set(who, `order-${index}`);
  const event = {
    buy: purchase(who, { order_id: `order-${index}`, products, cart }),
    view: track(who, "Viewed", { cart }),
    identify: identify(who, { plan }),
    refund: track(who, "Order Refunded", { order_id, ...(flag && { total: 5 }) }),
    refundLine: track(who, "Order Refunded", { order_id, products: [TEA] }),
    cancel: track(who, "Order Cancelled", { order_id }),
  }[what];
  if (event) return shop.send(event);
  const contact = (await shop.list("/contacts")).find(({ externalId }) => externalId === who);
  if (contact && what === "edit") await shop.request("PATCH", `/contacts/${contact.id}`, { attributes: { plan } });
  else if (contact)
    await shop.put(`/contacts/${contact.id}/consent`, { emailConsent: flag ? "subscribed" : "unsubscribed" });
}

const iso = (at) => new Date(at).toISOString();
const inOrder = (runs) => runs.toSorted((a, b) => (a.key < b.key ? -1 : 1));
const describeStep = ({ nodeId, exit, reason, finishedAt }) => `${iso(finishedAt)} ${nodeId} ${exit}: ${reason}`;
const STATUS_OF = { sent: "sent", held: "held", pending: "queued" };

async function liveRuns({ tx }) {
  const runs = await tx.run.findMany({ include: { messages: true } });
  const steps = await tx.step.findMany({ orderBy: { position: "asc" } });
  return runs.map(({ id, contactId, startedAt, messages }) => ({
    key: `${contactId} ${iso(startedAt)}`,
    steps: steps.filter(({ runId }) => runId === id).map(describeStep),
    messages: messages
      .map(({ nodeId, to, subject, status, sentAt }) => `${nodeId} ${to} ${subject} ${status} ${sentAt && iso(sentAt)}`)
      .sort(),
  }));
}

async function replayedRuns(scope) {
  const stages = await loadBacktestSetups(scope, await scope.tx.backtest.findFirst());
  const { contacts } = await loadContactHistories(scope, stages, null);
  return contacts.flatMap(({ id, history }) => {
    if (!history) return [];
    const replay = new Replay(stages[0], history);
    while (replay.step());
    return replay.runs.map(({ startedAt, steps, messages }) => ({
      key: `${id} ${iso(startedAt)}`,
      steps: steps.map(describeStep),
      messages: messages
        .map(
          ({ intent: { nodeId, to, subject }, fate, at }) =>
            `${nodeId} ${to} ${subject} ${STATUS_OF[fate] ?? "skipped"} ${fate === "sent" ? iso(at) : null}`,
        )
        .sort(),
    }));
  });
}

it.each(fc.sample(scenario, { seed: SEED, numRuns: CASES, unbiased: true }))(
  `a backtest gives the steps and messages that the live engine gave (seed ${SEED}, case %#)`,
  async ({ flow, messaging, deeds }) => {
    server.clock.set(START_TIME);
    const shop = await createTenant(server);
    expect((await shop.request("PATCH", "/messaging", messaging)).status).toBe(200);
    const rule = {
      any: [
        { field: "attributes.plan", op: "eq", value: "gold" },
        { orders: {}, measure: "total", op: "gte", value: 30 },
      ],
    };
    const definition = flow((await shop.post("/segments", { name: "Best", rule })).id);
    const flowId = await shop.publish(definition);
    await server.drain(shop.id);

    const latest = new Map();
    let at = START_TIME.getTime();
    for (const [index, deed] of deeds.entries()) {
      // The odd minute keeps unrelated things from falling due together, where the live order is open.
      await liveUntil(shop, (at += deed.afterHours * HOUR + 60_000));
      await act(shop, deed, index, latest);
      await server.drain(shop.id);
    }
    await liveUntil(shop, (at += 2 * DAY + 30_000));

    const approvals = definition.nodes.filter(({ type }) => type === "approval");
    const assumptions = { exits: Object.fromEntries(approvals.map(({ id }) => [id, "timeout"])) };
    const { id } = await shop.post(`/flows/${flowId}/backtests`, { from: iso(START_TIME), to: iso(at), assumptions });
    const live = await inTenant(server.app, shop.id, liveRuns);
    expect(inOrder(await inTenant(server.app, shop.id, replayedRuns))).toEqual(inOrder(live));
    expect(live.length).toBeGreaterThan(0);

    await server.drain(shop.id);
    expect(await shop.get(`/backtests/${id}`)).toMatchObject({
      status: "done",
      entered: live.length,
      messages: await shop.total("/messages?status=sent"),
    });
  },
);
