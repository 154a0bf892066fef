import { mapPage, page, type Page, type PageInput, Prisma, type TenantScope } from "@/server/platform/db";
import { filterSql, PRODUCT_VIEW, type ProductFilter, type ProductView, toProductView } from "./product-query";

const { sql } = Prisma;
const MAX_CATEGORIES_LISTED = 2_000;

/** What is for sale comes before what is not, and products come before variants. */
export const BY_NAME = sql`removed, "parentSku" IS NOT NULL, lower(coalesce(name, sku)), id`;

const ORDERS = {
  newest: { by: sql`id DESC`, after: (id: string) => sql`id < ${id}::uuid` },
  name: {
    by: BY_NAME,
    after: (id: string) => sql`(${BY_NAME}) > (SELECT ${BY_NAME} FROM catalogue WHERE id = ${id}::uuid)`,
  },
};

export type ProductListInput = PageInput & ProductFilter & { sort?: keyof typeof ORDERS };

export async function countProducts({ tx }: TenantScope, filter: ProductFilter): Promise<number> {
  const [row] = await tx.$queryRaw<
    { count: number }[]
  >`SELECT count(*)::int FROM catalogue c WHERE ${filterSql(filter)}`;
  return row?.count ?? 0;
}

export async function listProducts(scope: TenantScope, input: ProductListInput): Promise<Page<ProductView>> {
  const { by, after } = ORDERS[input.sort ?? "newest"];
  const products = await page(
    input,
    () => countProducts(scope, input),
    ({ take }) => scope.tx.$queryRaw<ProductView[]>`
      SELECT ${PRODUCT_VIEW} FROM (
        SELECT * FROM catalogue c WHERE ${filterSql(input)} AND ${input.cursor ? after(input.cursor) : sql`true`}
        ORDER BY ${by} LIMIT ${take}
      ) c ORDER BY ${by}`,
  );
  return mapPage(products, toProductView);
}

/** In alphabetical order. If there are too many, those with the fewest products are left out. */
export async function listCategories({ tx }: TenantScope): Promise<string[]> {
  const rows = await tx.$queryRaw<{ category: string }[]>`
    SELECT category FROM (
      SELECT category FROM catalogue, unnest(categories) category
      GROUP BY category ORDER BY count(*) DESC, category LIMIT ${MAX_CATEGORIES_LISTED}
    ) largest ORDER BY category`;
  return rows.map(({ category }) => category);
}
