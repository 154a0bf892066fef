import { isBadData } from "../db/database-errors";

/** How long a slice may hold the event loop. What it has not reached by then is left for the next. */
const BUDGET_MS = 400;

export function* withinBudget<Item>(items: Iterable<Item>): Generator<Item> {
  const deadline = performance.now() + BUDGET_MS;
  for (const item of items) {
    yield item;
    if (performance.now() > deadline) return;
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
