import { found } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { BY_NAME } from "./list-products";
import { HAS_VARIANTS, PRODUCT_VIEW, type ProductView, toProductView } from "./product-query";

type WithWaiting = ProductView & { waiting: number };

interface ProductDetail extends WithWaiting {
  parent: { id: string; name: string } | null;
  variants: WithWaiting[];
}

/** `waiting` counts people, so someone who waits for two variants counts once for their product. */
export async function getProduct({ tx }: TenantScope, id: string): Promise<ProductDetail> {
  const { sku, parentSku } = found(await tx.product.findFirst({ where: { id } }), "product");
  const rows = await tx.$queryRaw<WithWaiting[]>`
    SELECT ${PRODUCT_VIEW}, (
      SELECT count(DISTINCT "contactId")::int FROM product_waits
      WHERE sku = ANY(c.sku || ARRAY(SELECT sku FROM products WHERE "parentSku" = c.sku))) AS waiting
    FROM catalogue c WHERE sku = ${sku} OR "parentSku" = ${sku} ORDER BY ${BY_NAME}`;
  const family = rows.map((row) => ({ ...toProductView(row), waiting: row.waiting }));
  const product = family.find((row) => row.sku === sku);
  const parent = parentSku === null ? null : await tx.product.findFirst({ where: { sku: parentSku } });
  return {
    ...found(product, "product"),
    parent: parent && { id: parent.id, name: parent.name ?? parent.sku },
    variants: family.filter((row) => row !== product),
  };
}

/** Something that an order can hold, in stock if anything is. A SKU limits it to that product and its variants. */
export async function findBuyable({ tx }: TenantScope, sku?: string): Promise<ProductView | undefined> {
  const [row] = await tx.$queryRaw<ProductView[]>`
    SELECT ${PRODUCT_VIEW} FROM (
      SELECT * FROM catalogue c WHERE coalesce(${sku ?? null}::text, sku) IN (sku, "parentSku")
      ORDER BY ${HAS_VARIANTS}, removed, NOT "inStock", id LIMIT 1) c`;
  return row && toProductView(row);
}
