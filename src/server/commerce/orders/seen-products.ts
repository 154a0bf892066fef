import { v7 as newId } from "uuid";
import type { Order } from "@/flow/facts";
import { toMinor } from "@/flow/money";
import type { Catalogue } from "@/flow/orders/catalogue";
import { insertRows, type TenantScope } from "@/server/platform/db";

interface SeenProduct {
  sku: string;
  name: string | null;
  category: string | null;
  price: number;
  currency: string;
}

const DETAILS = ["name", "category", "price", "currency"] as const;

/** Keeps a row in `products` for whatever is bought and is not in the catalogue, so that pickers can offer it. */
export class SeenProducts {
  private readonly products = new Map<string, SeenProduct>();

  /** With `isHistory`, what is seen does not overwrite the details that are known. */
  constructor(
    private readonly catalogue: Catalogue,
    private readonly isHistory: boolean,
  ) {}

  add({ items, currency }: Order): void {
    for (const item of items) {
      const sku = item.sku ?? item.productId;
      if (sku === null || this.catalogue.find(item)) continue;
      const seen = this.products.get(sku);
      this.products.set(sku, {
        sku,
        name: item.name ?? seen?.name ?? null,
        category: item.category ?? seen?.category ?? null,
        price: toMinor(item.listPrice ?? item.price, currency),
        currency,
      });
    }
  }

  async save(scope: TenantScope): Promise<void> {
    const latest = this.isHistory
      ? "coalesce(products.name, excluded.name), coalesce(products.category, excluded.category), products.price, products.currency"
      : "coalesce(excluded.name, products.name), coalesce(excluded.category, products.category), excluded.price, excluded.currency";
    await insertRows(
      scope.tx,
      "products",
      await this.changed(scope),
      `ON CONFLICT ("tenantId", sku) DO UPDATE SET (name, category, price, currency) = (${latest})
       WHERE NOT products.listed
         AND (products.name, products.category, products.price, products.currency) IS DISTINCT FROM (${latest})`,
    );
  }

  /** An upsert locks each row even if it changes nothing. The rest are sorted, so that two workers cannot deadlock. */
  private async changed({ tx }: TenantScope): Promise<object[]> {
    if (this.products.size === 0) return [];
    const stored = await tx.$queryRaw<SeenProduct[]>`
      SELECT sku, name, category, price::float8, currency FROM products WHERE sku = ANY(${[...this.products.keys()]}::text[])`;
    const known = new Map(stored.map((product) => [product.sku, product]));
    return [...this.products.values()]
      .filter((seen) =>
        DETAILS.some((key) => !known.has(seen.sku) || (seen[key] !== null && seen[key] !== known.get(seen.sku)?.[key])),
      )
      .map((product) => ({ id: newId(), ...product }))
      .sort((a, b) => (a.sku < b.sku ? -1 : 1));
  }
}
