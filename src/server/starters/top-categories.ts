import type { Scope } from "../db/scope";

/** Best sellers first. These names are written into Liquid, so any that could be read as part of it are passed over. */
export async function topCategories({ tx }: Scope, limit: number): Promise<string[]> {
  const rows = await tx.$queryRaw<{ category: string }[]>`
    SELECT category FROM (SELECT category FROM order_lines UNION ALL SELECT category FROM products) seen
    WHERE category ~ ${'^[^{}"\\\\]{1,100}$'} GROUP BY category ORDER BY count(*) DESC, category LIMIT ${limit}`;
  return rows.map(({ category }) => category);
}

/** A placeholder for the name of the order's first item in one of those categories. */
export function itemFrom(category: string): string {
  return `{{ order.items | where: "category", "${category}" | map: "name" | first | default: "your order" }}`;
}
