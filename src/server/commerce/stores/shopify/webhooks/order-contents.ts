import { sum } from "../../payload";
import type { Line, OrderSnapshot } from "../../snapshots";
import { toLine } from "./basket";
import type { Order } from "./order-schema";
import { moneyReturned, type Refund, toRefund } from "./read-refund";

// Shopify's "current" quantities and totals leave out both what was edited away and what was refunded. A snapshot is
// after edits and before refunds, so what was refunded with money is put back.

function linesAfterEdits(order: Order, refunds: Refund[]): Line[] {
  const returned = refunds.flatMap((refund) => refund.refund_line_items);
  return order.line_items.flatMap((line) => {
    const own = returned.filter((item) => line.id && (item.line_item_id ?? item.line_item?.id) === line.id);
    const kept = (line.current_quantity ?? line.quantity) + sum(own.map((item) => item.quantity ?? 1));
    return kept > 0 ? [toLine(line, Math.min(line.quantity, kept))] : [];
  });
}

/** Money that is owed to the buyer still counts, because it will come off as a refund. */
const totalAfterEdits = (total: number, current: number | null | undefined, returned: number, owed: number): number =>
  Math.min(total, sum([current ?? total, returned, owed]));

/** An order's lines, totals and refunds. */
export function contentsOf(
  order: Order,
  isCancelled: boolean,
): Pick<OrderSnapshot, "products" | "total" | "paid" | "refunds"> {
  const { total_price: total, total_price_set: totals } = order;
  const withMoney = (order.refunds ?? []).filter((refund) => moneyReturned(refund).amount > 0);
  const refunds = withMoney.map((refund) => toRefund(refund, totals));
  const products = linesAfterEdits(order, withMoney);
  const presentment = totals?.presentment_money;
  const paid = presentment?.currency_code
    ? { total: presentment.amount, currency: presentment.currency_code }
    : undefined;
  const asOrdered = { products: order.line_items.map((line) => toLine(line)), total, paid };

  if (order.financial_status === "refunded" && !order.refunds?.length)
    return { ...asOrdered, refunds: [{ key: "whole", amount: null, at: order.updated_at }] };
  // Cancelling an unpaid order takes all its lines off, which is no edit.
  if (isCancelled && products.length === 0) return { ...asOrdered, refunds: order.refunds ? refunds : undefined };

  const owed = Math.max(0, -(order.total_outstanding ?? 0));
  return {
    products,
    refunds: order.refunds ? refunds : undefined,
    total: totalAfterEdits(total, order.current_total_price, sum(refunds.map(({ amount }) => amount)), owed),
    paid: paid && {
      ...paid,
      total: totalAfterEdits(
        paid.total,
        order.current_total_price_set?.presentment_money.amount,
        sum(withMoney.map((refund) => moneyReturned(refund).amount)),
        total > 0 ? (owed * paid.total) / total : 0,
      ),
    },
  };
}
