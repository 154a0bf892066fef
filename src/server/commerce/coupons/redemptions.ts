import type { TenantScope } from "@/server/platform/db";

/**
 * Marks the codes that these orders used. `id` is the order's row. A code stays with the first order that used it,
 * unless that is cancelled.
 */
export async function recordRedemptions(
  { tx, tenant }: TenantScope,
  orders: { id: string; codes: string[] }[],
): Promise<void> {
  if (!tenant.hasCoupons) return;
  const uses = orders.flatMap(({ id, codes }) => codes.map((code) => ({ id, lookup: code.trim().toLowerCase() })));
  if (uses.length === 0) return;
  await tx.$executeRaw`
    UPDATE coupon_codes c SET "redeemedBy" = used.id FROM (
      SELECT DISTINCT ON (lookup) lookup, id
      FROM unnest(${uses.map(({ lookup }) => lookup)}::text[], ${uses.map(({ id }) => id)}::uuid[]) WITH ORDINALITY AS u (lookup, id, position)
      ORDER BY lookup, position
    ) used WHERE c.lookup = used.lookup
      AND (c."redeemedBy" IS NULL OR (SELECT cancelled FROM orders WHERE id = c."redeemedBy"))`;
}
