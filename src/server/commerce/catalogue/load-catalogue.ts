import type { ProductFacts } from "@/flow/facts";
import { toMajor } from "@/flow/money";
import { Catalogue, type ItemKeys, type ListedProduct } from "@/flow/orders/catalogue";
import { productKey } from "@/flow/orders/reorder-intervals";
import { Prisma, type TenantScope } from "@/server/platform/db";

/** The columns of the view `catalogue` that make a `ProductFacts`, once `inMajorUnits` has had them. */
export const PRODUCT_FACTS = Prisma.sql`
  sku, "parentSku", name, categories, price::float8, currency, url, "imageUrl", "inStock", stock`;

export function inMajorUnits<Row extends Pick<ProductFacts, "price" | "currency">>(row: Row): Row {
  return { ...row, price: toMajor(row.price, row.currency) };
}

const EMPTY = new Catalogue();

/** Loads the listed products that these items may mean. `itemsOf` is not called for a tenant that lists none. */
export async function loadCatalogue({ tx, tenant }: TenantScope, itemsOf: () => ItemKeys[]): Promise<Catalogue> {
  const items = tenant.hasCatalogue ? itemsOf() : [];
  const distinct = (keyOf: (item: ItemKeys) => string | null | undefined): string[] => [
    ...new Set(items.flatMap((item) => keyOf(item) ?? [])),
  ];
  const [skus, variantIds] = [distinct(productKey), distinct(({ variantId }) => variantId)];
  if (skus.length + variantIds.length === 0) return EMPTY;
  // The LIMIT keeps it one index lookup for each SKU. Given a computed array, Postgres may compare every product with all of it.
  const products = await tx.$queryRaw<ListedProduct[]>`
    SELECT found.* FROM (
      SELECT unnest(${skus}::text[]) AS sku
      UNION SELECT sku FROM products WHERE "variantId" = ANY(${variantIds}::text[])
      UNION SELECT sku FROM products
      WHERE "productId" = ANY(${distinct(({ productId }) => productId)}::text[]) AND "variantId" IS NULL
    ) wanted, LATERAL (
      SELECT ${PRODUCT_FACTS}, "productId", "variantId" FROM catalogue WHERE listed AND sku = wanted.sku LIMIT 1) found`;
  return new Catalogue(products.map(inMajorUnits));
}
