import { z } from "zod";
import type { ProductFacts } from "@/flow/facts";
import { escapeLike, Prisma } from "@/server/platform/db";
import { inMajorUnits, PRODUCT_FACTS } from "./load-catalogue";

const { sql } = Prisma;
const text = z.string().max(200).optional();

export const productFilterSchema = z.object({
  search: text.describe("Part of a name, a SKU or a category."),
  sku: text,
  parentSku: text,
  category: text,
  stock: z.enum(["in", "out", "removed"]).optional(),
  level: z
    .enum(["product", "item"])
    .optional()
    .describe("`product` leaves out variants, and `item` leaves out the products that have variants."),
});
export type ProductFilter = z.infer<typeof productFilterSchema>;

export interface ProductView extends ProductFacts {
  id: string;
  category: string | null;
  listed: boolean;
  removed: boolean;
  variantCount: number;
}

/** Whether the row `c` is sold only through its variants. */
export const HAS_VARIANTS = sql`c.sku IN (SELECT "parentSku" FROM products WHERE "parentSku" IS NOT NULL)`;

const STOCK = { in: sql`"inStock"`, out: sql`NOT "inStock" AND NOT removed`, removed: sql`removed` };
const LEVELS = {
  // A variant whose parent was never given stands for itself, or no list would show it.
  product: sql`NOT EXISTS (SELECT FROM products WHERE sku = c."parentSku")`,
  item: sql`NOT ${HAS_VARIANTS}`,
};

function searchSql(search: string, level: ProductFilter["level"]): Prisma.Sql {
  const pattern = `%${escapeLike(search)}%`;
  const isNamed = sql`name ILIKE ${pattern} OR sku ILIKE ${pattern}`;
  const byVariant = level === "product" ? sql`OR sku IN (SELECT "parentSku" FROM products WHERE ${isNamed})` : sql``;
  return sql`(${isNamed} OR array_to_string(categories, chr(10)) ILIKE ${pattern} ${byVariant})`;
}

/** A condition on `catalogue c`. */
export function filterSql({ search, sku, parentSku, category, stock, level }: ProductFilter): Prisma.Sql {
  const conditions = [
    search && searchSql(search, level),
    sku !== undefined && sql`sku = ${sku}`,
    parentSku !== undefined && sql`"parentSku" = ${parentSku}`,
    category !== undefined && sql`${category} = ANY(categories)`,
    stock && STOCK[stock],
    level && LEVELS[level],
  ];
  return Prisma.join([sql`true`, ...conditions.flatMap((condition) => condition || [])], " AND ");
}

/** The columns of `catalogue c` that `toProductView` takes. */
export const PRODUCT_VIEW = sql`id, ${PRODUCT_FACTS}, listed, removed,
  (SELECT count(*)::int FROM products WHERE "parentSku" = c.sku AND NOT removed) AS "variantCount"`;

export function toProductView(row: ProductView): ProductView {
  return { ...inMajorUnits(row), category: row.categories[0] ?? null };
}
