import type { TenantScope } from "@/server/platform/db";

const RECENT_LINES = 100_000;

/**
 * Best-selling categories first. An item counts only for its first, since a branch for one that holds everything would
 * leave nothing to the others. Skips names with braces, double quotes or backslashes, because they are embedded in Liquid.
 */
export async function topCategories({ tx }: TenantScope, limit: number): Promise<string[]> {
  const rows = await tx.$queryRaw<{ category: string }[]>`
    SELECT category FROM (
      SELECT coalesce(l.category, c.categories[1]) AS category
      FROM (SELECT * FROM resolved_lines ORDER BY "orderId" DESC LIMIT ${RECENT_LINES}) l LEFT JOIN catalogue c ON c.sku = l."catalogueSku"
      UNION ALL SELECT categories[1] FROM catalogue WHERE NOT removed
    ) seen
    WHERE category ~ ${'^[^{}"\\\\]{1,100}$'} GROUP BY category ORDER BY count(*) DESC, category LIMIT ${limit}`;
  return rows.map(({ category }) => category);
}

/** A Liquid expression for the name of the order's first item in the category. */
export function itemFrom(category: string): string {
  return `{{ order.items | matching: categories: "${category}" | map: "name" | first | default: "your order" }}`;
}
