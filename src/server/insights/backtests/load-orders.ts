import type { OrderRefund } from "@/flow/orders/order-change";
import type { BacktestPeriod } from "@/flow/backtest/setup";
import type { Order, OrderDetails } from "@/flow/facts";
import { toMajor } from "@/flow/money";
import { orderItem } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import type { HistoryNeeds } from "./history-needs";

type Line = [
  sku: string | null,
  productId: string | null,
  name: string | null,
  category: string | null,
  quantity: number,
  price: number,
  variantId: string | null,
];

interface Row {
  contactId: string;
  id: string;
  total: number;
  currency: string;
  orderedAt: Date;
  details: OrderDetails | null;
  lines: string | null;
  refunds: OrderRefund[] | null;
}

export interface PlacedOrder {
  contactId: string;
  at: number;
  order: Order;
  /** Imported refunds only. Other refunds are loaded as events. */
  refunds: OrderRefund[];
}

/**
 * Loads orders, oldest first. Ties are sorted by order number, because an import stores rows in no particular order.
 */
export async function loadOrders(
  { tx }: TenantScope,
  ids: string[],
  { from, to }: BacktestPeriod,
  needs: HistoryNeeds,
): Promise<PlacedOrder[]> {
  const rows = await tx.$queryRaw<Row[]>`
    SELECT "contactId", "externalId" AS id, total::float8, currency, "orderedAt", details,
      CASE WHEN ${needs.earlierOrderLines} OR "orderedAt" >= ${new Date(from)} THEN (
        SELECT json_agg(json_build_array(sku, "productId", name, category, quantity, price, "variantId") ORDER BY position)::text
        FROM order_lines WHERE "orderId" = o.id) END AS lines,
      (SELECT json_agg(to_jsonb(r) || jsonb_build_object('orderId', o."externalId")) FROM refunds r
        WHERE "orderExternalId" = o."externalId" AND key LIKE 'import:%') AS refunds
    FROM orders o WHERE "contactId" = ANY(${ids}::uuid[]) AND "orderedAt" < ${new Date(to)}
    ORDER BY o."orderedAt", length(o."externalId"), o."externalId"`;
  return rows.map(({ contactId, id, total, currency, orderedAt, details, lines, refunds }) => {
    const items = (JSON.parse(lines ?? "[]") as Line[]).map(
      ([sku, productId, name, category, quantity, price, variantId]) =>
        orderItem({ sku, productId, variantId, name, category, quantity, price }, currency),
    );
    return {
      contactId,
      at: orderedAt.getTime(),
      order: { id, total: toMajor(total, currency), currency, items, ...details },
      refunds: refunds ?? [],
    };
  });
}
