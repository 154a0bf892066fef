import { setImmediate } from "node:timers/promises";
import { v7 as newId } from "uuid";
import { addReplay } from "@/flow/backtest/counts";
import { journeyKey, journeyOf } from "@/flow/backtest/journeys";
import { Replay } from "@/flow/backtest/replay";
import type { Journey } from "@/flow/backtest/results";
import type { BacktestSetup, ContactHistory } from "@/flow/backtest/setup";
import { NodeError } from "@/flow/node-error";
import { backtestOptionsOf, type BacktestProgress, backtestProgressOf } from "@/server/engine";
import { type App, RequestError } from "@/server/platform";
import { asJson, type Backtest, insertRows, inTenant, type TenantScope } from "@/server/platform/db";
import { loadBacktestSetups } from "./load-backtest-setups";
import { type HistoryPage, loadContactHistories } from "./load-histories";

const SLICE_MS = 2_000;
/** Yield to the event loop this often. */
const YIELD_EVERY_MS = 25;
const MAX_JOURNEYS = 20;
const CONTACTLESS_HISTORY: ContactHistory = {
  contact: null,
  values: {},
  happenings: [],
  messages: [],
  sends: [],
  bars: [],
};

interface Slice {
  result: BacktestProgress;
  journeys: { contactId: string | null; journey: Journey }[];
  isLast: boolean;
}

async function replayPage(setups: BacktestSetup[], page: HistoryPage, result: BacktestProgress): Promise<Slice> {
  const journeys: Slice["journeys"] = [];
  const began = performance.now();
  let lastYieldAt = began;
  const sentOnce = setups.map(() => new Set<string>());
  const play = async (history: ContactHistory, isCounted = true): Promise<void> => {
    for (const [index, setup] of setups.entries()) {
      const replay = new Replay(setup, history, sentOnce[index]);
      while (replay.step()) {
        if (performance.now() - lastYieldAt < YIELD_EVERY_MS) continue;
        await setImmediate();
        lastYieldAt = performance.now();
      }
      if (!isCounted) continue;
      addReplay(index === 0 ? result.draft : result.live, setup, replay);
      for (const run of index === 0 ? replay.runs : []) {
        if (result.shapes.length >= MAX_JOURNEYS) break;
        const shape = journeyKey(run);
        if (result.shapes.includes(shape)) continue;
        result.shapes.push(shape);
        journeys.push({ contactId: history.contact?.id ?? null, journey: journeyOf(run, replay.contact) });
      }
    }
  };

  if (!result.cursor) await play(CONTACTLESS_HISTORY);
  for (const history of page.sharers) await play(history, false);
  for (const { id, history } of page.contacts) {
    if (history) await play(history);
    result.cursor = id;
    result.contacts++;
    if (performance.now() - began > SLICE_MS) return { result, journeys, isLast: false };
  }
  return { result, journeys, isLast: page.isLast };
}

/** Discards the slice if the backtest was cancelled, or if another worker has already saved the same slice. */
async function saveSlice(
  { tx, now }: TenantScope,
  row: Backtest,
  cursor: string | null,
  { result, journeys, isLast }: Slice,
): Promise<void> {
  const progress = isLast ? 1 : Math.min(0.99, result.contacts / Math.max(1, backtestOptionsOf(row).contacts));
  const saved = await tx.$executeRaw`
    UPDATE backtests SET result = ${JSON.stringify(asJson(result))}::jsonb, progress = ${progress},
      status = ${isLast ? "done" : "running"}, "finishedAt" = ${isLast ? now : null}::timestamptz
    WHERE id = ${row.id}::uuid AND status = 'running' AND result ->> 'cursor' IS NOT DISTINCT FROM ${cursor}::text`;
  if (!saved || journeys.length === 0) return;
  // A contact may have been erased or merged since the page was read.
  const present = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM contacts WHERE id = ANY(${journeys.flatMap(({ contactId }) => contactId ?? [])}::uuid[]) FOR KEY SHARE`;
  await insertRows(
    tx,
    "backtest_journeys",
    journeys
      .filter(({ contactId }) => !contactId || present.some(({ id }) => id === contactId))
      .map((journey) => ({ id: newId(), backtestId: row.id, ...journey })),
  );
}

/** Replays the next page of contacts. No transaction is open while it does. */
export async function runBacktest(app: App, tenantId: string, id: string): Promise<Date | null> {
  const where = { id, status: "running" };
  try {
    const work = await inTenant(app, tenantId, async (scope) => {
      const row = await scope.tx.backtest.findFirst({ where });
      if (!row) return undefined;
      const { cursor } = backtestProgressOf(row);
      const setups = await loadBacktestSetups(scope, row);
      return { row, cursor, setups, page: await loadContactHistories(scope, setups, cursor) };
    });
    if (!work) return null;
    const slice = await replayPage(work.setups, work.page, backtestProgressOf(work.row));
    await inTenant(app, tenantId, (scope) => saveSlice(scope, work.row, work.cursor, slice));
    return slice.isLast ? null : app.clock.now();
  } catch (error) {
    const isExplained = error instanceof RequestError || error instanceof NodeError;
    if (!isExplained) app.log.error({ error, tenantId, backtestId: id }, "A backtest failed");
    const message = isExplained
      ? error.message
      : "The backtest met an error, which is in the server's log. Try it again.";
    await inTenant(app, tenantId, ({ tx, now }) =>
      tx.backtest.updateMany({ where, data: { status: "failed", message, finishedAt: now } }),
    );
    return null;
  }
}
