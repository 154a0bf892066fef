import { setImmediate as giveWay } from "node:timers/promises";
import { isBadData } from "../db/database-errors";

/** How long a slice may work through its items. What it has not reached by then is left for the next. */
const BUDGET_MS = 400;

/** How long it may hold the event loop at a stretch. A request waits this long for each of its round trips. */
const STRETCH_MS = 3;

export async function* withinBudget<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  const deadline = performance.now() + BUDGET_MS;
  let pauseAt = performance.now() + STRETCH_MS;
  for (const item of items) {
    yield item;
    if (performance.now() > deadline) return;
    if (performance.now() < pauseAt) continue;
    await giveWay();
    pauseAt = performance.now() + STRETCH_MS;
  }
}

/**
 * Works on a set. If Postgres refuses the set's data, works on one item at a time until it meets the culprit, and
 * gives that one up, so that it cannot block the rest for ever. `work` reports the first id that it claims.
 */
export async function isolatingBadData(
  size: number,
  work: (limit: number, claimed: (id: string) => void) => Promise<number>,
  giveUp: (id: string, error: unknown) => Promise<void>,
): Promise<number> {
  let handled = 0;
  let limit = size;
  do {
    let claimedId: string | undefined;
    try {
      const count = await work(limit, (id) => (claimedId = id));
      handled += count;
      if (limit === size || count === 0) break;
    } catch (error) {
      if (!isBadData(error) || !claimedId) throw error;
      if (limit === 1) return giveUp(claimedId, error).then(() => handled + 1);
      limit = 1;
    }
  } while (handled < size);
  return handled;
}
