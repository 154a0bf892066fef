import { z } from "zod";
import { formatMoney } from "@/flow/money";
import { UNIT_MS } from "@/flow/time";
import { id } from "../../payload";
import type { OrderSnapshot } from "../../snapshots";
import { ignoredTestOrder, type ParsedDelivery } from "../../store";
import { idOf } from "../ids";
import { buyerOf, customValuesOf } from "./basket";
import { contentsOf } from "./order-contents";
import { type Order, orderSchema } from "./order-schema";

const PAID_STATUSES = ["paid", "partially_refunded", "refunded"];

interface OrderContext {
  acceptTestOrders: boolean;
  /** Absent for an order that was read from the API. */
  topic?: string;
  triggeredAt?: string;
}

/**
 * An order paid days after it was placed is dated by its payment. One migrated from another shop keeps its backdated
 * time.
 */
function purchaseTime({ created_at, processed_at, updated_at }: Order, topic?: string): string | null {
  const isBackdated = Date.parse(created_at ?? "") - Date.parse(processed_at ?? "") > UNIT_MS.days;
  return (topic === "orders/paid" && !isBackdated ? updated_at : undefined) ?? processed_at ?? created_at ?? null;
}

const latest = (times: (string | undefined)[]): string | null =>
  times
    .filter((time) => time !== undefined)
    .toSorted((a, b) => Date.parse(a) - Date.parse(b))
    .at(-1) ?? null;

/** An order is delivered when all of it has left, and every parcel that a carrier reports on has arrived. */
function shippingStages({ fulfillment_status, fulfillments }: Order): OrderSnapshot["stages"] {
  if (fulfillment_status !== "fulfilled") return {};
  const sent = fulfillments.filter(({ status = "success" }) => status === "success");
  const tracked = sent.filter(({ shipment_status }) => shipment_status);
  const isDelivered = tracked.length > 0 && tracked.every(({ shipment_status }) => shipment_status === "delivered");
  return {
    fulfilled: latest(sent.map(({ created_at }) => created_at)),
    delivered: isDelivered ? latest(tracked.map(({ updated_at }) => updated_at)) : undefined,
  };
}

export function readOrder(body: unknown, { acceptTestOrders, topic, triggeredAt }: OrderContext): ParsedDelivery {
  const order = orderSchema.parse(body);
  const label = `Order ${order.name ?? idOf(order)}`;
  if (order.test && !acceptTestOrders) return ignoredTestOrder(label);

  const status = order.financial_status ?? (topic === "orders/paid" ? "paid" : "no status");
  const isCancelled = !!order.cancelled_at || topic === "orders/cancelled" || status === "voided";
  const snapshot: OrderSnapshot = {
    id: idOf(order),
    number: order.name,
    checkoutId: order.checkout_token,
    changedAt: order.updated_at ?? triggeredAt,
    status,
    stages: {
      placed: order.processed_at ?? order.created_at ?? null,
      paid: PAID_STATUSES.includes(status) ? purchaseTime(order, topic) : undefined,
      cancelled: isCancelled ? (order.cancelled_at ?? null) : undefined,
      ...shippingStages(order),
    },
    isCancelledForGood: isCancelled,
    buyer: buyerOf(order),
    currency: order.currency,
    ...contentsOf(order, isCancelled),
    source: order.source_name,
    discountCodes: order.discount_codes.flatMap(({ code }) => code ?? []),
    customValues: customValuesOf(body),
  };
  return { summary: `${label} for ${formatMoney(snapshot.total, snapshot.currency)}.`, orders: [snapshot] };
}

export function readDeletedOrder(body: unknown): ParsedDelivery {
  const orderId = z.object({ id }).parse(body).id;
  return { summary: `Order ${orderId} was deleted.`, removedOrderIds: [orderId] };
}
