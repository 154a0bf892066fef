import { markStale } from "@/server/audience";
import type { App } from "@/server/platform";
import { inTenant, lock } from "@/server/platform/db";
import { CATALOGUE_LOCK } from "./catalogue-writer";

/**
 * Has segments look again at whoever bought a product whose categories or parent changed. Nobody did anything, so
 * entering or leaving starts no flow.
 */
export function regroupBuyers(app: App, tenantId: string): Promise<null> {
  return inTenant(app, tenantId, async (scope) => {
    const { tx } = scope;
    await lock(scope, CATALOGUE_LOCK);
    const products = await tx.$queryRaw<
      { sku: string }[]
    >`UPDATE products SET regrouped = false WHERE regrouped RETURNING sku`;
    const isRead = await tx.$executeRaw`
      SELECT FROM segments WHERE rule @? '$.**.skus' OR rule @? '$.**.categories' OR sealed IS NOT NULL LIMIT 1`;
    if (products.length === 0 || !isRead) return null;
    const skus = products.map(({ sku }) => sku);
    const buyers = await tx.$queryRaw<{ contactId: string }[]>`
      SELECT DISTINCT "contactId" FROM orders WHERE id IN (
        SELECT "orderId" FROM resolved_lines WHERE "catalogueSku" IN (
          SELECT unnest(${skus}::text[]) UNION SELECT sku FROM products WHERE "parentSku" IN (SELECT unnest(${skus}::text[]))))`;
    await markStale(
      scope,
      buyers.map(({ contactId }) => ({ contactId, quiet: true })),
    );
    return null;
  });
}
