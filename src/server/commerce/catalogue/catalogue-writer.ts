import { isDeepStrictEqual } from "node:util";
import { v7 as newId } from "uuid";
import { scheduleChore } from "@/server/platform";
import { insertRows, lock, type Product, type TenantScope } from "@/server/platform/db";
import { followStock } from "./waiting-list";

export const CATALOGUE_LOCK = "catalogue";

/** A row of `products`, with the columns that a writer sets. */
export type ProductRow = Omit<Product, "tenantId" | "price" | "droppedFrom" | "announceAt" | "seenAt"> & {
  price: number;
  droppedFrom: number | null;
};

const GROUPING = ["listed", "categories", "parentSku", "productId", "variantId"] as const;

/** Loads some products with all their variants and parents, changes them in memory, and writes those that changed. */
export class CatalogueWriter {
  readonly rows: Map<string, ProductRow>;

  private constructor(
    private readonly scope: TenantScope,
    private readonly stored: Map<string, ProductRow>,
  ) {
    this.rows = structuredClone(stored);
  }

  static async load(
    scope: TenantScope,
    { skus = [], productIds = [], variantIds = [] }: Partial<Record<"skus" | "productIds" | "variantIds", string[]>>,
  ): Promise<CatalogueWriter> {
    await lock(scope, CATALOGUE_LOCK);
    const rows = await scope.tx.$queryRaw<Product[]>`
      WITH named AS MATERIALIZED (
        SELECT sku, "parentSku" FROM products WHERE sku = ANY(${skus}::text[])
        UNION SELECT sku, "parentSku" FROM products WHERE "productId" = ANY(${productIds}::text[])
        UNION SELECT sku, "parentSku" FROM products WHERE "variantId" = ANY(${variantIds}::text[])
      ), family AS MATERIALIZED (
        SELECT unnest(${skus}::text[]) AS sku UNION SELECT sku FROM named UNION SELECT "parentSku" FROM named)
      SELECT DISTINCT ON (found.sku) found.* FROM family, LATERAL (
        SELECT * FROM products WHERE sku = family.sku
        UNION ALL SELECT * FROM products WHERE "parentSku" = family.sku OFFSET 0) found`;
    const stored = rows.map(({ tenantId: _t, announceAt: _a, seenAt: _s, price, droppedFrom, ...row }): ProductRow => ({
      ...row,
      price: Number(price),
      droppedFrom: droppedFrom === null ? null : Number(droppedFrom),
    }));
    return new CatalogueWriter(scope, new Map(stored.map((row) => [row.sku, row])));
  }

  /** The row with this SKU, which from now on is a listed one. */
  list(sku: string): ProductRow {
    const row = this.rows.get(sku) ?? {
      ...{ id: newId(), sku, name: null, option: null, category: null, categories: [], url: null, imageUrl: null },
      ...{ price: 0, currency: this.scope.tenant.currency, droppedFrom: null, inStock: true, stock: null },
      ...{ parentSku: null, storeId: null, productId: null, variantId: null, changedAt: null },
      ...{ listed: false, removed: false, regrouped: false },
    };
    this.rows.set(sku, row);
    return Object.assign(row, { listed: true });
  }

  /** A parent is in stock while one of its variants is. A store's parent has no price but that of its cheapest. */
  private rollUp(): void {
    const families = new Map<ProductRow, ProductRow[]>();
    for (const row of this.rows.values()) {
      const parent = this.rows.get(row.parentSku ?? "");
      if (!parent?.listed) continue;
      if (!families.get(parent)?.push(row)) families.set(parent, [row]);
      if (row.option) row.name = `${parent.name} – ${row.option}`;
    }
    for (const [parent, variants] of families) {
      const sold = variants.filter(({ removed }) => !removed);
      const inStock = sold.filter((variant) => variant.inStock);
      parent.inStock = inStock.length > 0;
      parent.stock = inStock.reduce<number | null>(
        (sum, { stock }) => (sum === null || stock === null ? null : Math.min(sum + stock, 1e9)),
        0,
      );
      if (parent.productId && sold.length > 0) parent.price = Math.min(...sold.map(({ price }) => price));
    }
    for (const row of this.rows.values()) if (families.has(row)) row.droppedFrom = null;
    for (const row of this.rows.values()) if (!families.has(row)) this.notePrice(row);
  }

  private notePrice(row: ProductRow): void {
    const before = this.stored.get(row.sku);
    const isComparable = before?.listed && before.currency === row.currency && before.variantId === row.variantId;
    const from = isComparable ? Math.max(before.price, before.droppedFrom ?? 0) : 0;
    // A price of 0 is nearly always one that was taken off, and no bargain.
    row.droppedFrom = row.price > 0 && row.price < from ? from : null;
  }

  /** Returns how many products are newly listed, and how many of the others changed. */
  async save(): Promise<{ added: number; changed: number }> {
    const { scope, stored } = this;
    this.rollUp();
    const changed = [...this.rows.values()].filter((row) => {
      if (row.listed) row.category = row.categories[0] ?? null;
      const before = stored.get(row.sku);
      row.regrouped ||= GROUPING.some((key) => !isDeepStrictEqual(row[key], before?.[key]));
      return !isDeepStrictEqual(row, before);
    });
    if (!changed[0]) return { added: 0, changed: 0 };
    const columns = Object.keys(changed[0]).flatMap((column) => (column === "id" ? [] : `"${column}"`));
    // In the order in which `OrderWriter` takes them, so that the two cannot deadlock.
    changed.sort((a, b) => (a.sku < b.sku ? -1 : 1));
    await insertRows(
      scope.tx,
      "products",
      changed,
      `ON CONFLICT ("tenantId", sku) DO UPDATE SET ${columns.map((column) => `${column} = excluded.${column}`).join(", ")}`,
    );
    if (!scope.tenant.hasCatalogue) await scope.tx.tenant.updateMany({ data: { hasCatalogue: true } });
    if (changed.some(({ regrouped }) => regrouped)) await scheduleChore(scope, "regroup-buyers");
    const isAwaited = await followStock(scope, [...this.rows.keys()]);
    if (isAwaited || changed.some(({ droppedFrom }) => droppedFrom)) await scheduleChore(scope, "announce-products");
    const added = changed.filter(({ sku }) => !stored.get(sku)?.listed).length;
    return { added, changed: changed.length - added };
  }
}
