import type { Order, ORDER_CHANGE_EVENTS, OrderDetails } from "../facts";
import type { RefundAmount } from "./refunded-amount";
import type { RefundLine } from "./refunded-lines";

/** A refund or a cancellation, which its key tells from the order's others. */
export interface OrderRefund extends RefundAmount {
  orderId: string;
  key: string;
  lines?: RefundLine[] | null;
}

/** What an event says has happened to an order, other than its payment, a refund or its cancellation. */
export interface OrderChange {
  kind: keyof typeof ORDER_CHANGE_EVENTS;
  orderId: string;
  details: OrderDetails;
  /** Those of the order's total, currency and items that the event gives. */
  content: Partial<Pick<Order, "total" | "currency" | "items">>;
  /** Each replaces the refund that has its key. One that was deleted has the amount 0. */
  correctedRefunds: OrderRefund[];
  /** The store says that the order is now someone else's, such as after a mistyped address was mended. */
  changesBuyer: boolean;
  /** For an order that is placed: it was paid for at the same time. */
  isPaid: boolean;
}

export function detailsOf({
  id: _id,
  total: _total,
  currency: _currency,
  items: _items,
  ...details
}: Order): OrderDetails {
  return details;
}

/** Fulfilment and status events may list only what they concern, so only an edit changes the money and the lines. */
const changesContent = ({ kind }: OrderChange): boolean => kind === "edited" || kind === "placed";

export function changedOrder(order: Order, change: OrderChange): Order {
  return { ...order, ...change.details, ...(changesContent(change) && change.content) };
}

/** The order as the event itself gives it, if it gives it whole. */
export function orderIn({ orderId: id, details, content: { total, currency, items } }: OrderChange): Order | undefined {
  return total !== undefined && currency && items ? { id, total, currency, items, ...details } : undefined;
}
