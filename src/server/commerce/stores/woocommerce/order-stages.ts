import type { OrderSnapshot } from "../snapshots";
import type { Order } from "./order-schema";

/** WooCommerce's own gateways that place an order before it is paid. */
const OFFLINE_GATEWAYS = ["bacs", "cheque", "cod"];
const AWAITING_CHECKOUT = ["pending", "failed", "checkout-draft", "auto-draft"];
const CALLED_OFF = ["cancelled", "trash", "failed"];
const PAID = ["processing", "completed", "refunded"];
/** Shops and their shipping plugins add these statuses. */
const DELIVERED = ["delivered", "picked-up", "collected"];
const FULFILLED = ["completed", "shipped", "dispatched", "despatched", "fulfilled", "in-transit", "out-for-delivery"];

export function stagesOf(order: Order): OrderSnapshot["stages"] {
  const { date_created_gmt: createdAt, date_paid_gmt: paidAt, date_completed_gmt: completedAt } = order;
  const status = order.status.replace(/^wc-/, "").replaceAll("_", "-");
  const isOffline = OFFLINE_GATEWAYS.includes(order.payment_method ?? "");
  const isCalledOff = CALLED_OFF.includes(status);
  // WooCommerce cancels an unpaid checkout after an hour, and a late payment revives it. That cancels no order.
  if (!paidAt && (AWAITING_CHECKOUT.includes(status) || (isCalledOff && !isOffline))) return {};

  const isPaid = !!paidAt || (order.payment_method === "cod" ? status === "completed" : PAID.includes(status));
  const isDelivered = DELIVERED.includes(status);
  const wasCompleted = !!completedAt && (isCalledOff || status === "refunded");
  return {
    placed: (isOffline ? createdAt : paidAt) ?? createdAt ?? paidAt ?? null,
    ...(isPaid && { paid: paidAt ?? completedAt ?? createdAt ?? null }),
    ...((isDelivered || wasCompleted || FULFILLED.includes(status)) && { fulfilled: completedAt ?? null }),
    ...(isDelivered && { delivered: null }),
    ...(isCalledOff && { cancelled: null }),
  };
}
