import { setImmediate as giveWay } from "node:timers/promises";
import { isRowFault } from "./faults";

/** A slice's time budget. Items that it has not reached by then are left for the next slice. */
const BUDGET_MS = 400;

/**
 * How long all slices together may block the event loop. Another tenant's slice can wait this long per round trip.
 */
const YIELD_EVERY_MS = 2;
let loops = 0;

/** Goes through the items, and lets other work in between. */
export async function* givingWay<Item>(items: Iterable<Item>, budgetMs = Infinity): AsyncGenerator<Item> {
  const deadline = performance.now() + budgetMs;
  loops++;
  try {
    let resumedAt = performance.now();
    for (const item of items) {
      yield item;
      const now = performance.now();
      if (now > deadline) return;
      if (now - resumedAt < YIELD_EVERY_MS / loops) continue;
      await giveWay();
      resumedAt = performance.now();
    }
  } finally {
    loops--;
  }
}

export const withinTimeBudget = <Item>(items: Iterable<Item>): AsyncGenerator<Item> => givingWay(items, BUDGET_MS);

/**
 * Runs `work` on up to `size` items. If it fails on them, tries ever smaller sets, and calls `giveUp` on the one that
 * fails alone, so that it cannot block the queue. `work` must pass the first item that it claims to `claimed`,
 * and may pass nothing for as long as a failure would not be that item's fault.
 */
export async function isolatingFaults<Item>(
  size: number,
  work: (limit: number, claimed: (item: Item | undefined) => void) => Promise<number>,
  giveUp: (item: Item, error: unknown) => Promise<void>,
): Promise<number> {
  let handled = 0;
  let limit = size;
  do {
    let first: Item | undefined;
    try {
      const count = await work(limit, (item) => (first = item));
      handled += count;
      if (limit === size || count === 0) break;
    } catch (error) {
      if (!isRowFault(error) || first === undefined) throw error;
      if (limit === 1) return giveUp(first, error).then(() => handled + 1);
      limit = Math.ceil(limit / 8);
    }
  } while (handled < size);
  return handled;
}
