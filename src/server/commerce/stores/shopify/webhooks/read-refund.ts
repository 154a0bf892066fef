import { z } from "zod";
import { amount, id, listOf, sum, text } from "../../payload";
import type { RefundSnapshot } from "../../snapshots";
import { ignored, type ParsedDelivery } from "../../store";
import { lineSchema, moneySet, toLine } from "./basket";

export const refundSchema = z.object({
  id,
  created_at: text,
  transactions: listOf(z.object({ kind: text, status: text, amount, currency: text })),
  refund_line_items: listOf(
    z.object({
      line_item_id: text,
      subtotal_set: moneySet,
      quantity: amount.nullish(),
      line_item: lineSchema.nullish().catch(null),
    }),
  ),
  refund_shipping_lines: listOf(z.object({ subtotal_amount_set: moneySet })),
  order_adjustments: listOf(z.object({ amount_set: moneySet })),
});

export type Refund = z.infer<typeof refundSchema>;

/** What went back to the buyer, in their currency. A restock or an edit is a refund to Shopify too, and returns 0. */
export function moneyReturned({ transactions }: Refund): { amount: number; currency?: string } {
  const made = transactions.filter(
    ({ kind = "refund", status = "success" }) => kind === "refund" && (status === "success" || status === "pending"),
  );
  return { amount: sum(made.map((transaction) => transaction.amount)), currency: made[0]?.currency };
}

/** From the buyer's currency to the shop's, going by any amount that the refund gives in both. */
function ownRate(refund: Refund, currency: string | undefined): number {
  const both = [
    ...refund.refund_line_items.map((line) => line.subtotal_set),
    ...refund.refund_shipping_lines.map((line) => line.subtotal_amount_set),
    ...refund.order_adjustments.map((adjustment) => adjustment.amount_set),
  ].find((set) => set?.presentment_money.amount && set.presentment_money.currency_code === currency);
  return both ? both.shop_money.amount / both.presentment_money.amount : 1;
}

/** `orderTotal` gives the order's own exchange rate, if the refund comes with its order. */
export function toRefund(refund: Refund, orderTotal?: z.infer<typeof moneySet>): RefundSnapshot & { amount: number } {
  const { amount: returned, currency } = moneyReturned(refund);
  const paid = orderTotal?.presentment_money;
  const rate =
    orderTotal && paid?.amount && paid.currency_code === currency
      ? orderTotal.shop_money.amount / paid.amount
      : ownRate(refund, currency);
  return {
    key: refund.id,
    amount: sum([returned * rate]),
    paid: currency ? { amount: returned, currency } : undefined,
    lines: refund.refund_line_items.flatMap(({ line_item: line, quantity }) =>
      line ? [toLine(line, quantity ?? 1)] : [],
    ),
    at: refund.created_at,
  };
}

export function readRefund(body: unknown): ParsedDelivery {
  const { order_id: orderId, ...given } = refundSchema.extend({ order_id: id }).parse(body);
  const refund = toRefund(given);
  if (refund.amount <= 0) return ignored(`A refund on order ${orderId} returned no money.`);
  const amount = refund.paid ? `${refund.paid.amount.toFixed(2)} ${refund.paid.currency}` : refund.amount.toFixed(2);
  return { summary: `A refund of ${amount} on order ${orderId}.`, refunds: [{ ...refund, orderId }] };
}
