import type { OrderItem } from "@/flow/facts";
import { toMajor } from "@/flow/money";
import { type LineRefund, refundedLines } from "@/flow/orders/refunded-lines";
import { UNIT_MS } from "@/flow/time";
import { mapPage, type Page, page, Prisma, type TenantScope } from "@/server/platform/db";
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

/** The orders `o` since then that were neither cancelled nor refunded in full. */
const keptSince = (since: Date): Prisma.Sql =>
  sql`o."orderedAt" >= ${since} AND NOT o.cancelled AND (o.refunded = 0 OR o.refunded < o.total)`;

/** A table of how many of each line were returned. Refunds are matched to lines by the code that does so for runs. */
async function returnedLines({ tx }: TenantScope, since: Date): Promise<Prisma.Sql> {
  const orders = await tx.$queryRaw<{ id: string; items: OrderItem[] | null; refunds: LineRefund[] }[]>`
    SELECT o.id, json_agg(json_build_object('lines', r.lines, 'cumulative', r.cumulative)) AS refunds, (
      SELECT json_agg(json_build_object('sku', sku, 'productId', "productId", 'variantId', "variantId", 'name', name,
        'quantity', quantity) ORDER BY position) FROM order_lines WHERE "orderId" = o.id) AS items
    FROM refunds r JOIN orders o ON o."externalId" = r."orderExternalId"
    WHERE jsonb_typeof(r.lines) = 'array' AND ${keptSince(since)} GROUP BY o.id`;
  const rows = orders.flatMap(({ id, items, refunds }) =>
    Object.entries(refundedLines(items ?? [], refunds) ?? {}).map(([at, quantity]) => ({ id, at, quantity })),
  );
  return sql`unnest(${rows.map(({ id }) => id)}::uuid[], ${rows.map(({ at }) => Number(at))}::int[],
    ${rows.map(({ quantity }) => quantity)}::float8[]) returned("orderId", position, quantity)`;
}

/** The sales, in minor units, of the products that meet the condition. A product's include its variants'. */
async function salesSql(scope: TenantScope, days: number, condition: Prisma.Sql): Promise<Prisma.Sql> {
  const since = new Date(scope.now.getTime() - days * UNIT_MS.days);
  const kept = sql`(l.quantity - coalesce(returned.quantity, 0))`;
  const isOwn = sql`currency = ${scope.tenant.currency}`;
  return sql`
    WITH members AS MATERIALIZED (
      SELECT id AS owner, sku FROM catalogue c WHERE ${condition}
      UNION ALL SELECT c.id, variant.sku FROM (SELECT id, sku FROM catalogue c WHERE ${condition}) c
      JOIN products variant ON variant."parentSku" = c.sku
    ), by_currency AS (
      SELECT owner, o.currency, sum(${kept}) AS units, round(sum(${kept} * l.price)) AS amount,
        count(DISTINCT o.id) FILTER (WHERE ${kept} > 0) AS orders
      FROM orders o JOIN resolved_lines l ON l."orderId" = o.id
      JOIN members ON members.sku = coalesce(l."catalogueSku", l.sku, l."productId")
      LEFT JOIN ${await returnedLines(scope, since)} ON (returned."orderId", returned.position) = (l."orderId", l.position)
      WHERE ${keptSince(since)} AND ${kept} <> 0 GROUP BY owner, o.currency)
    SELECT owner, sum(amount) FILTER (WHERE ${isOwn}) AS earned, sum(units) AS units, json_build_object(
      'units', round(sum(units)::numeric, 3), 'orders', sum(orders),
      'revenue', json_agg(json_build_object('currency', currency, 'amount', amount) ORDER BY ${isOwn} DESC, currency)) AS sales
    FROM by_currency GROUP BY owner`;
}

function withSales(product: ProductView, sales?: Sales | null): ProductView & { sales: Sales } {
  const revenue = sales?.revenue.map(({ currency, amount }) => ({ currency, amount: toMajor(amount, currency) })) ?? [];
  return { ...product, sales: { ...(sales ?? NO_SALES), revenue } };
}

/** A page of `listProducts` with what each sold. Sorting by revenue goes by the tenant's currency, then by units. */
export async function listProductSales(
  scope: TenantScope,
  {
    days,
    sort,
    ...input
  }: Omit<ProductListInput, "sort"> & { days: number; sort: ProductListInput["sort"] | "revenue" },
): Promise<Page<ProductView & { sales: Sales }>> {
  const { tx } = scope;
  if (sort !== "revenue") {
    const products = await listProducts(scope, { ...input, sort });
    const query = await salesSql(scope, days, sql`id = ANY(${products.items.map(({ id }) => id)}::uuid[])`);
    const sold = new Map(
      (await tx.$queryRaw<{ owner: string; sales: Sales }[]>`${query}`).map((row) => [row.owner, row.sales]),
    );
    return mapPage(products, (product) => withSales(product, sold.get(product.id)));
  }
  const sold = await salesSql(scope, days, filterSql(input));
  const ranked = await page(
    input,
    () => countProducts(scope, input),
    ({ take }) => tx.$queryRaw<(ProductView & { sales: Sales | null })[]>`
      WITH ranked AS (
        SELECT c.*, sales, row_number() OVER (ORDER BY coalesce(earned, 0) DESC, coalesce(units, 0) DESC, ${BY_NAME}) AS place
        FROM (SELECT * FROM catalogue c WHERE ${filterSql(input)}) c LEFT JOIN (${sold}) sold ON owner = id)
      SELECT ${PRODUCT_VIEW}, sales FROM (
        SELECT * FROM ranked WHERE place > ${input.cursor ? sql`(SELECT place FROM ranked WHERE id = ${input.cursor}::uuid)` : sql`0`}
        ORDER BY place LIMIT ${take}
      ) c ORDER BY place`,
  );
  return mapPage(ranked, (row) => withSales(toProductView(row), row.sales));
}
