import type { OrderItem, PastOrder } from "../facts";
import type { RunState } from "../interpreter/run-state";
import { namesOf } from "./matched-items";
import { keptLines } from "./refunded-lines";
import { productKey } from "./reorder-intervals";
import { sinceEntering } from "./since-entering";

type Run = Pick<RunState, "trigger" | "context">;

/** Why runs end with their order. Reinstating it finds them again by these sentences. */
export function describeUndoneOrder(orderId: string, how: "cancelled" | "refunded"): string {
  return `Order ${orderId} was ${how === "cancelled" ? "cancelled" : "refunded in full"}.`;
}

function itemsAt({ trigger }: Run, positions: Iterable<number>): OrderItem[] {
  return [...positions].flatMap((position) => trigger.order?.items[position] ?? []);
}

/** Returns the reason to end the run if every order line that it is about has been fully refunded. */
export function endedByRefund(run: Run): string | undefined {
  const { order } = run.trigger;
  const { refunded, replenishing, trail } = run.context;
  if (!order || !refunded) return undefined;
  const followed = trail.flatMap(({ branches = [] }) => branches.filter((branch) => branch.followed));
  const relevantPositions = new Set(replenishing ?? followed.flatMap(({ lines }) => lines));
  if (
    relevantPositions.size === 0 ||
    keptLines(order.items, refunded).some(({ position }) => relevantPositions.has(position))
  )
    return undefined;
  return `Order ${order.id} had ${namesOf(itemsAt(run, relevantPositions))} refunded.`;
}

/** Returns the reason to end the run if the contact has since reordered a product that it would remind them to buy. */
export function endedByReorder(run: Run, orders: readonly PastOrder[]): string | undefined {
  const { replenishing, entered } = run.context;
  if (!replenishing) return undefined;
  const awaited = itemsAt(run, replenishing);
  const awaitedKeys = new Set(awaited.map(productKey).filter((key) => key !== null));
  const isAwaited = (key: string | null): boolean => key !== null && awaitedKeys.has(key);
  const isSince = sinceEntering(entered);
  const [first] = orders
    .filter((order) => isSince(order) && order.id !== run.trigger.order?.id)
    .filter(({ items }) => items.map(productKey).some(isAwaited))
    .sort((one, other) => one.orderedAt - other.orderedAt || (one.id < other.id ? -1 : 1));
  if (!first) return undefined;
  const bought = new Set(first.items.map(productKey).filter(isAwaited));
  const again = awaited.filter((item) => bought.has(productKey(item)));
  return `No reminder is needed: they bought ${namesOf(again)} again, in order ${first.id}.`;
}
