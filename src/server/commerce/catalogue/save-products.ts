import { toMinor } from "@/flow/money";
import type { TenantScope } from "@/server/platform/db";
import { CatalogueWriter } from "./catalogue-writer";
import type { ProductInput } from "./product-schema";

/** Adds or updates products by SKU. */
export async function saveProducts(
  scope: TenantScope,
  { items }: { items: ProductInput[] },
): Promise<{ added: number; changed: number }> {
  const writer = await CatalogueWriter.load(scope, {
    skus: items.flatMap(({ sku, parentSku }) => (parentSku ? [sku, parentSku] : sku)),
  });
  for (const { sku, price, categories, inStock, removed = false, ...given } of items) {
    const before = writer.rows.get(sku);
    // What an order gave as its currency was the buyer's, and its category is kept until a better one comes.
    if (before && !before.listed)
      Object.assign(before, { currency: scope.tenant.currency, categories: before.category ? [before.category] : [] });
    const row = writer.list(sku);
    const wasInStock = row.inStock;
    Object.assign(row, Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)));
    row.price = toMinor(price, row.currency);
    row.categories = [...new Set(categories ?? row.categories)];
    row.inStock = inStock ?? (typeof given.stock === "number" ? given.stock > 0 : row.inStock);
    if (given.stock === undefined && row.inStock !== wasInStock) row.stock = null;
    row.option = null;
    row.removed = removed;
  }
  return writer.save();
}
