import { toMajor } from "@/flow/money";
import { mapPage, type Page, page, Prisma, type TenantScope } from "@/server/platform/db";
import { keptLinesSql } from "./kept-lines";
import { BY_NAME, countProducts, listProducts, type ProductListInput } from "./list-products";
import { filterSql, PRODUCT_VIEW, type ProductView, toProductView } from "./product-query";

const { sql } = Prisma;

interface Sales {
  units: number;
  orders: number;
  /** One amount for each currency, the tenant's first. */
  revenue: { currency: string; amount: number }[];
}

const NO_SALES: Sales = { units: 0, orders: 0, revenue: [] };

type SalesInput = Omit<ProductListInput, "sort"> & { days: number };

/** By the revenue in the tenant's currency, then by units. Orders are not counted here, as that is the slow part. */
async function listByRevenue(scope: TenantScope, input: SalesInput): Promise<Page<ProductView>> {
  const lines = await keptLinesSql(scope, input.days);
  const start = input.cursor ? sql`(SELECT place FROM ranked WHERE id = ${input.cursor}::uuid)` : sql`0`;
  const products = await page(
    input,
    () => countProducts(scope, input),
    ({ take }) => scope.tx.$queryRaw<ProductView[]>`
      WITH by_item AS MATERIALIZED (
        SELECT sku, sum(quantity) AS units, sum(quantity * price) FILTER (WHERE currency = ${scope.tenant.currency}) AS earned
        FROM (${lines}) lines GROUP BY sku
      ), by_product AS MATERIALIZED (
        SELECT owner, sum(units) AS units, sum(earned) AS earned
        FROM by_item JOIN products USING (sku), LATERAL (VALUES (sku), ("parentSku")) owners(owner) GROUP BY owner
      ), ranked AS (
        SELECT c.*, row_number() OVER (ORDER BY round(coalesce(earned, 0)) DESC, coalesce(units, 0) DESC, ${BY_NAME}) AS place
        FROM catalogue c LEFT JOIN by_product ON owner = sku WHERE ${filterSql(input)})
      SELECT ${PRODUCT_VIEW} FROM (SELECT * FROM ranked WHERE place > ${start} ORDER BY place LIMIT ${take}) c ORDER BY place`,
  );
  return mapPage(products, toProductView);
}

/** By SKU. A product's sales include its variants'. */
async function salesOf(scope: TenantScope, owners: string[], days: number): Promise<Map<string, Sales>> {
  const { tx, tenant } = scope;
  const members = await tx.product.findMany({
    where: { OR: [{ sku: { in: owners } }, { parentSku: { in: owners } }] },
    select: { sku: true, productId: true, variantId: true },
  });
  const keys = (key: keyof (typeof members)[number]): string[] => members.flatMap((member) => member[key] ?? []);
  // Far quicker than resolving every line, and it misses none that could resolve to one of these.
  const mayBeTheirs = sql`(coalesce(l.sku, l."productId") = ANY(${keys("sku")}::text[])
    OR l."productId" = ANY(${keys("productId")}::text[]) OR l."variantId" = ANY(${keys("variantId")}::text[]))`;
  const rows = await tx.$queryRaw<{ owner: string; currency: string; units: number; orders: number; amount: number }[]>`
    SELECT owner, lines.currency, sum(quantity) AS units, round(sum(quantity * lines.price)) AS amount,
      count(DISTINCT "orderId") FILTER (WHERE quantity > 0)::int AS orders
    FROM (${await keptLinesSql(scope, days, mayBeTheirs)}) lines JOIN products USING (sku),
      LATERAL (VALUES (sku), ("parentSku")) owners(owner)
    WHERE quantity <> 0 AND owner = ANY(${owners}::text[])
    GROUP BY owner, lines.currency ORDER BY lines.currency = ${tenant.currency} DESC, lines.currency`;
  const sales = new Map<string, Sales>();
  for (const { owner, currency, units, orders, amount } of rows) {
    const sum = sales.get(owner) ?? NO_SALES;
    sales.set(owner, {
      units: Number((sum.units + units).toFixed(3)),
      orders: sum.orders + orders,
      revenue: [...sum.revenue, { currency, amount: toMajor(amount, currency) }],
    });
  }
  return sales;
}

/** A page of products, with what each sold in the last days. */
export async function listProductSales(
  scope: TenantScope,
  { sort, ...input }: SalesInput & { sort: ProductListInput["sort"] | "revenue" },
): Promise<Page<ProductView & { sales: Sales }>> {
  const products = await (sort === "revenue" ? listByRevenue(scope, input) : listProducts(scope, { ...input, sort }));
  const skus = products.items.map(({ sku }) => sku);
  const sales = skus.length > 0 ? await salesOf(scope, skus, input.days) : undefined;
  return mapPage(products, (product) => ({ ...product, sales: sales?.get(product.sku) ?? NO_SALES }));
}
