import type { PastOrder } from "@/flow/facts";
import { Prisma, type TenantScope } from "@/server/platform/db";
import { loadCatalogue } from "../catalogue/load-catalogue";

const ITEMS = Prisma.sql`coalesce((
  SELECT json_agg(json_build_object('sku', sku, 'productId', "productId", 'variantId', "variantId", 'category', category))
  FROM order_lines WHERE "orderId" = o.id), '[]')`;

/** Each contact's orders, with their items only if a rule will look at them. */
export async function loadPastOrders(
  scope: TenantScope,
  contactIds: string[],
  withItems: boolean,
): Promise<Map<string, PastOrder[]>> {
  const rows = await scope.tx.$queryRaw<{ contactId: string; orders: PastOrder[] }[]>`
    SELECT "contactId", json_agg(json_build_object(
      'id', "externalId", 'totalMinor', total - refunded, 'currency', currency, 'details', details,
      'orderedAt', extract(epoch FROM "orderedAt") * 1000, 'items', ${withItems ? ITEMS : Prisma.sql`'[]'::json`})) AS orders
    FROM orders o WHERE "contactId" = ANY(${contactIds}::uuid[]) AND NOT cancelled GROUP BY "contactId"`;
  const all = rows.flatMap(({ orders }) => orders);
  const catalogue = await loadCatalogue(scope, () => all.flatMap(({ items }) => items));
  for (const order of all) order.items = catalogue.items(order.items);
  return new Map(rows.map((row) => [row.contactId, row.orders]));
}
