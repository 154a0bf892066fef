import { ORDER_CHANGE_EVENTS } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";
import type { OrderChange } from "@/flow/orders/order-change";
import { readOrderDetails } from "./order-details";
import { orderSchema, refundSchema } from "./order-schema";

const MAX_CORRECTIONS = 1_000;
const KINDS = new Map<string | null, OrderChange["kind"]>(
  Object.entries(ORDER_CHANGE_EVENTS).map(([kind, name]) => [name, kind as OrderChange["kind"]]),
);

export const isOrderChange = (name: string | null): boolean => KINDS.has(name);

/**
 * What an event such as `Order Updated` says of its order. Undefined for any other event, and for one of these names
 * that cannot be read as an order, which then counts as a plain event.
 */
export function readOrderChange(
  name: string | null,
  properties: JsonObject,
  { currency, changesBuyer = false }: { currency: string; changesBuyer?: boolean },
): OrderChange | undefined {
  const kind = KINDS.get(name);
  const order = kind && orderSchema.safeParse(properties).data;
  if (!kind || !order) return undefined;
  const hasItems = Array.isArray(properties.products);
  const hasTotal = hasItems || (properties.total ?? properties.revenue ?? null) !== null;
  const corrections: unknown[] = Array.isArray(properties.corrected_refunds) ? properties.corrected_refunds : [];
  return {
    kind,
    orderId: order.id,
    details: {
      ...((kind === "fulfilled" || kind === "delivered") && { fulfilment: kind }),
      ...readOrderDetails(properties),
    },
    content: {
      ...(hasTotal && { total: order.total }),
      ...(hasItems && { items: order.items }),
      // An edit that names no currency is in the order's.
      ...((order.currency ?? kind === "placed") && { currency: order.currency ?? currency }),
    },
    correctedRefunds: corrections.slice(0, MAX_CORRECTIONS).flatMap((given) => {
      const refund = refundSchema.safeParse({ ...(given as object), order_id: order.id }).data;
      return refund?.key ? { ...refund, key: refund.key, cancels: false } : [];
    }),
    changesBuyer,
    isPaid: properties.paid === true,
  };
}
