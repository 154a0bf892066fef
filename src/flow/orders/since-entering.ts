import type { PastOrder } from "../facts";

/** When a run's trigger happened. `orderIds` are the orders placed at that instant, which `sinceEntering` excludes. */
export interface Entered {
  at: number;
  orderIds: string[];
}

/** Tests whether an order was placed after a run began. With no run, none was. */
export function sinceEntering(entered: Entered | undefined): (order: PastOrder) => boolean {
  if (!entered) return () => false;
  const known = new Set(entered.orderIds);
  return ({ id, orderedAt }) => orderedAt >= entered.at && !known.has(id);
}
