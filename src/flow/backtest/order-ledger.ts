import type { Order, PastOrder } from "../facts";
import type { Program } from "../interpreter/program";
import { toMinor } from "../money";
import { followEdit } from "../orders/follow-edit";
import { changedOrder, detailsOf, type OrderChange, orderIn, type OrderRefund } from "../orders/order-change";
import { describeUndoneOrder, endedByRefund, endedByReorder } from "../orders/order-endings";
import { refundedAmount } from "../orders/refunded-amount";
import { type LineRefund, refundedLines } from "../orders/refunded-lines";
import type { ReplayedRun } from "./replayed-run";

type RunToEnd = [run: ReplayedRun, reason: string];

/** One contact's orders and refunds so far. */
export class OrderLedger {
  /** The orders that rules read: cancelled ones are removed, and totals are net of refunds. */
  orders: PastOrder[] = [];
  readonly lineRefunds = new Map<string, LineRefund[]>();
  private readonly placed = new Map<string, { order: Order; orderedAt: number }>();
  private readonly refunds = new Map<string, OrderRefund[]>();

  add(order: Order, orderedAt: number): void {
    this.placed.set(order.id, { order, orderedAt });
    this.orders.push(toPastOrder(order, orderedAt, 0));
  }

  change(change: OrderChange): void {
    const { orderId, kind, correctedRefunds } = change;
    const placed = this.placed.get(orderId);
    if (placed) placed.order = changedOrder(placed.order, change);
    const isReplaced = ({ key, cancels }: OrderRefund): boolean =>
      (cancels && kind === "reinstated") || correctedRefunds.some((corrected) => corrected.key === key);
    this.setRefunds(orderId, [
      ...(this.refunds.get(orderId) ?? []).filter((one) => !isReplaced(one)),
      ...correctedRefunds,
    ]);
    this.settle(orderId);
  }

  /** The order that a change's runs start with. */
  orderAfter(change: OrderChange): Order | undefined {
    return this.placed.get(change.orderId)?.order ?? orderIn(change);
  }

  /** The reasons for which runs ended that no longer hold, now that this change has been passed to `change`. */
  liftedBy({ orderId, kind, correctedRefunds }: OrderChange): string[] {
    if ((kind !== "reinstated" && correctedRefunds.length === 0) || this.settle(orderId).ends) return [];
    return [describeUndoneOrder(orderId, "cancelled"), describeUndoneOrder(orderId, "refunded")];
  }

  /** Applies a refund, or what an order or a change does to runs. Returns the runs that must end, and why. */
  apply(
    { order, refund, change }: { order?: Order; refund?: OrderRefund; change?: OrderChange },
    runs: readonly ReplayedRun[],
    program: Program,
  ): RunToEnd[] {
    const known = this.refunds.get(refund?.orderId ?? "") ?? [];
    if (refund && !known.some(({ key }) => key === refund.key)) this.setRefunds(refund.orderId, [...known, refund]);
    const id = order?.id ?? refund?.orderId ?? change?.orderId ?? "";
    const own = runs.filter(({ state }) => state.trigger.order?.id === id);
    const edited = change ? own.flatMap((run) => this.followChange(run, change, program)) : [];
    const refunded = this.refunds.get(id)?.length ? this.applyRefunds(id, program.keepOnRefund ? [] : own) : [];
    const reordered = (order && program.replenishes ? runs : []).flatMap((run): RunToEnd[] => {
      const reason = endedByReorder(run.state, this.orders);
      return reason ? [[run, reason]] : [];
    });
    return [...edited, ...refunded, ...reordered];
  }

  private followChange(run: ReplayedRun, change: OrderChange, program: Program): RunToEnd[] {
    const before = run.state.trigger.order as Order;
    const order = this.placed.get(before.id)?.order ?? changedOrder(before, change);
    const items = { orderId: order.id, before: before.items, after: order.items };
    const { context, endReason } = followEdit(program, run.state.context, items);
    run.state = { ...run.state, context, trigger: { ...run.state.trigger, order } };
    return endReason ? [[run, endReason]] : [];
  }

  private setRefunds(orderId: string, refunds: OrderRefund[]): void {
    this.refunds.set(orderId, refunds);
    const byLine = refunds.flatMap(({ lines, cumulative }) => (lines ? { lines, cumulative } : []));
    if (byLine.length > 0) this.lineRefunds.set(orderId, byLine);
    else this.lineRefunds.delete(orderId);
  }

  /** Brings what rules read of an order in line with its refunds. */
  private settle(id: string): { cancelled: boolean; ends: boolean } {
    const { order, orderedAt = 0 } = this.placed.get(id) ?? {};
    const total = order ? toMinor(order.total, order.currency) : 0;
    const standing = refundedAmount(total, order?.currency ?? "USD", this.refunds.get(id) ?? [], order);
    this.orders = this.orders.filter((past) => past.id !== id);
    if (order && !standing.cancelled) this.orders.push(toPastOrder(order, orderedAt, standing.refunded));
    return standing;
  }

  private applyRefunds(id: string, runs: readonly ReplayedRun[]): RunToEnd[] {
    const { cancelled, ends } = this.settle(id);
    return runs.flatMap((run): RunToEnd[] => {
      run.state.context.refunded = refundedLines(run.state.trigger.order?.items ?? [], this.lineRefunds.get(id) ?? []);
      const reason = ends ? describeUndoneOrder(id, cancelled ? "cancelled" : "refunded") : endedByRefund(run.state);
      return reason ? [[run, reason]] : [];
    });
  }
}

function toPastOrder(order: Order, orderedAt: number, refundedMinor: number): PastOrder {
  const { id, total, currency, items } = order;
  return {
    id,
    totalMinor: toMinor(total, currency) - refundedMinor,
    currency,
    orderedAt,
    items,
    details: detailsOf(order),
  };
}
