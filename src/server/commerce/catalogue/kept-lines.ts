import type { OrderItem } from "@/flow/facts";
import { type LineRefund, refundedLines } from "@/flow/orders/refunded-lines";
import { UNIT_MS } from "@/flow/time";
import { Prisma, type TenantScope } from "@/server/platform/db";

const { sql } = Prisma;

/** How many of each line were returned. Refunds are matched to lines by the code that does so for runs. */
async function returnedLines({ tx }: TenantScope, isKept: Prisma.Sql, isWanted: Prisma.Sql): Promise<Prisma.Sql> {
  const orders = await tx.$queryRaw<{ id: string; items: OrderItem[]; refunds: LineRefund[] }[]>`
    SELECT o.id, json_agg(json_build_object('lines', r.lines, 'cumulative', r.cumulative)) AS refunds, (
      SELECT json_agg(json_build_object('sku', sku, 'productId', "productId", 'variantId', "variantId", 'name', name,
        'quantity', quantity) ORDER BY position) FROM order_lines WHERE "orderId" = o.id) AS items
    FROM refunds r JOIN orders o ON o."externalId" = r."orderExternalId"
    WHERE jsonb_typeof(r.lines) = 'array' AND ${isKept}
      AND EXISTS (SELECT FROM order_lines l WHERE l."orderId" = o.id AND ${isWanted})
    GROUP BY o.id`;
  const rows = orders.flatMap(({ id, items, refunds }) =>
    Object.entries(refundedLines(items, refunds) ?? {}).map(([at, quantity]) => ({ id, at, quantity })),
  );
  return sql`unnest(${rows.map(({ id }) => id)}::uuid[], ${rows.map(({ at }) => Number(at))}::int[],
    ${rows.map(({ quantity }) => quantity)}::float8[]) returned("orderId", position, quantity)`;
}

/**
 * A query for what was sold in the last days, and not cancelled or refunded. Each line has its `orderId`, `currency`,
 * `price`, the `quantity` that was kept, and the `sku` of its product. `isWanted` is a condition on the line `l`.
 */
export async function keptLinesSql(scope: TenantScope, days: number, isWanted = sql`true`): Promise<Prisma.Sql> {
  const since = new Date(scope.now.getTime() - days * UNIT_MS.days);
  const isKept = sql`o."orderedAt" >= ${since} AND NOT o.cancelled AND (o.refunded = 0 OR o.refunded < o.total)`;
  return sql`
    SELECT l."orderId", o.currency, l.price, l.quantity - coalesce(returned.quantity, 0) AS quantity,
      coalesce(l."catalogueSku", l.sku, l."productId") AS sku
    FROM orders o JOIN resolved_lines l ON l."orderId" = o.id
    LEFT JOIN ${await returnedLines(scope, isKept, isWanted)}
      ON (returned."orderId", returned.position) = (l."orderId", l.position)
    WHERE ${isKept} AND ${isWanted}`;
}
