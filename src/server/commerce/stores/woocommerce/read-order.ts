import { decodeHTMLStrict } from "entities";
import { z } from "zod";
import { formatMoney } from "@/flow/money";
import { wooCommerceSettings } from "@/server/tenancy";
import { amount, currency, id, listOf, sum, text } from "../payload";
import { ignored, type ParsedDelivery, type StoreDelivery } from "../store";
import {
  checkoutStarted,
  orderCancelled,
  orderCompleted,
  orderRefunded,
  type Product,
  refundedInFull,
  unpaidSummary,
} from "../store-events";

const decodedText = text.transform((value) => value && decodeHTMLStrict(value));
const utc = text.transform((time) => time?.replace(/T[\d:.]+$/, "$&Z"));
/** Guests and deleted products have the id 0. */
const optionalId = text.transform((value) => (value === "0" ? undefined : value));

const orderSchema = z.object({
  id,
  number: text,
  order_key: text,
  status: z.string(),
  created_via: text,
  payment_method: text,
  payment_url: text,
  currency,
  total: amount,
  customer_id: optionalId,
  date_created_gmt: utc,
  date_modified_gmt: utc,
  date_paid_gmt: utc,
  billing: z.object({ email: text, first_name: decodedText, last_name: decodedText, phone: text }).nullish(),
  line_items: listOf(
    z.object({
      product_id: optionalId,
      sku: text,
      name: decodedText,
      price: amount.optional(),
      quantity: amount.default(1),
      total: amount.optional().catch(undefined),
      total_tax: amount.catch(0),
    }),
  ),
  refunds: listOf(z.object({ total: amount })),
});

type Order = z.infer<typeof orderSchema>;

function productOf({ product_id, sku, name, price, quantity }: Order["line_items"][number]): Product {
  return { product_id, sku, name, price, quantity };
}

/**
 * Webhooks give only a refund's amount. If it equals exactly one line's total with tax, assume that line was refunded.
 */
function refundedProducts({ refunds, line_items }: Order): Product[] {
  const byAmount = new Map<number, Order["line_items"][number] | null>();
  for (const line of line_items.filter(({ total }) => total)) {
    const amount = sum([line.total ?? 0, line.total_tax]);
    byAmount.set(amount, byAmount.has(amount) ? null : line);
  }
  const lines = refunds.flatMap((refund) => byAmount.get(Math.abs(refund.total)) ?? []);
  return [...new Set(lines)].map(productOf);
}

function basketOf({ billing, customer_id, ...order }: Order, connectionId: string) {
  return {
    buyer: {
      // Every WooCommerce shop numbers its customers from 1, so the id includes the connection.
      customerId: customer_id && `woocommerce:${connectionId}:${customer_id}`,
      email: billing?.email,
      firstName: billing?.first_name,
      lastName: billing?.last_name,
      phone: billing?.phone,
    },
    total: order.total,
    currency: order.currency,
    products: order.line_items.map(productOf),
    checkout_id: order.order_key ?? order.id,
    timestamp: order.date_paid_gmt ?? order.date_created_gmt,
  };
}

const isAbandonable = ({ status, created_via = "" }: Order): boolean =>
  ["pending", "failed"].includes(status) && ["checkout", "store-api"].includes(created_via);

export async function readOrder({
  body,
  settings,
  connectionId,
  isKnownOrder,
}: StoreDelivery): Promise<ParsedDelivery> {
  const order = orderSchema.parse(body);
  const { status, date_paid_gmt: paidAt, date_modified_gmt: changedAt } = order;
  const orderId = wooCommerceSettings.parse(settings).orderPrefix + order.id;
  const label = `Order ${order.number ?? order.id}`;
  const basket = basketOf(order, connectionId);
  const refunded = sum(order.refunds.map((refund) => Math.abs(refund.total)));

  if (status === "cancelled")
    // WooCommerce cancels unpaid orders automatically, and a late payment revives them, so ignore those cancellations.
    return paidAt || (await isKnownOrder(orderId))
      ? orderCancelled(`${label} was cancelled.`, orderId, changedAt)
      : ignored(`${label} was cancelled before it was paid, so it starts no purchase flow.`);
  if (status === "refunded" || (refunded > 0 && refunded >= order.total))
    return refundedInFull(label, orderId, changedAt);
  if (status === "trash") return ignored(`${label} is in the bin, which changes nothing here.`);
  if (status === "processing" && order.payment_method === "cod" && !paidAt)
    return ignored(unpaidSummary(label, "cash on delivery"));
  if (status !== "processing" && status !== "completed") {
    const checkout = isAbandonable(order) ? checkoutStarted({ ...basket, checkout_url: order.payment_url }).events : [];
    const summary = unpaidSummary(label, status);
    return { summary: checkout.length > 0 ? `${summary} It counts as a checkout.` : summary, events: checkout };
  }

  const purchase = orderCompleted(label, { ...basket, order_id: orderId, order_number: order.number });
  if (refunded === 0 || purchase.events.length === 0) return purchase;
  const products = refundedProducts(order);
  const refund = {
    order_id: orderId,
    refund_id: `up-to-${refunded}`,
    total_refunded: refunded,
    ...(products.length > 0 && { products }),
  };
  return {
    summary: `${purchase.summary} ${formatMoney(refunded, order.currency)} of it has been refunded.`,
    events: [...purchase.events, orderRefunded(refund, changedAt)],
  };
}
