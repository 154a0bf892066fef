import { toMinor } from "@/flow/money";
import type { TenantScope } from "@/server/platform/db";
import { webAddress } from "@/server/tenancy";
import type { ProductSnapshot } from "../stores/snapshots";
import { CatalogueWriter, type ProductRow } from "./catalogue-writer";
import { MAX_CATEGORIES } from "./product-schema";

type Ids = Pick<ProductRow, "productId" | "variantId">;

export interface StoreProducts {
  storeId: string;
  currency: string;
  products?: ProductSnapshot[];
  /** Ids of products, each with its variants, and of single variants that the store has deleted. */
  removed?: { productIds?: string[]; variantIds?: string[] };
  /** A webhook knows fewer of a product's categories than the store's API has told. */
  keepsCategories?: boolean;
}

const identityOf = ({ productId, variantId }: Partial<Ids>): string =>
  variantId ? `variant ${variantId}` : `product ${productId}`;
const asAddress = (text: string | undefined): string | null => webAddress.safeParse(text).data ?? null;

/** The SKUs that it may go by, best first. An item with none, or with another's, goes by its id, as its lines do. */
function namesFor({ kind, sku, productId, variantId }: ProductSnapshot, storeId: string): string[] {
  const id = kind === "variant" ? variantId : productId;
  return [sku?.slice(0, 200) ?? id, id, `${id}-${kind}-${storeId.slice(-6)}`];
}

/** Gives a store's items their rows. SKUs are optional there, need not be unique, and can change. */
class Placement {
  private readonly owners = new Map<string, ProductRow>();
  readonly renamed: { from: string; to: string }[] = [];

  constructor(
    private readonly writer: CatalogueWriter,
    private readonly storeId: string,
  ) {
    for (const row of writer.rows.values()) if (row.productId) this.owners.set(identityOf(row), row);
  }

  rowOf(ids: Partial<Ids>): ProductRow | undefined {
    return this.owners.get(identityOf(ids));
  }

  place(product: ProductSnapshot): ProductRow {
    const own = this.rowOf(product);
    const names = namesFor(product, this.storeId);
    const sku = names.find((name) => this.mayTake(product, this.writer.rows.get(name), own)) ?? String(names.at(-1));
    const row = this.writer.list(sku);
    if (row === own) return row;
    const isOwnVariant = product.kind === "parent" && row.productId === product.productId;
    if (isOwnVariant && row.variantId && !this.writer.rows.get(row.variantId)?.productId)
      this.move(row, this.writer.list(row.variantId));
    if (row.productId) this.owners.delete(identityOf(row));
    if (own) this.move(own, row);
    if (own) this.renamed.push({ from: own.sku, to: sku });
    Object.assign(row, { productId: product.productId, variantId: product.variantId ?? null });
    this.owners.set(identityOf(row), row);
    return row;
  }

  /** A product has the first claim on a SKU that one of its variants shows too. */
  private mayTake({ kind, productId }: ProductSnapshot, holder?: ProductRow, own?: ProductRow): boolean {
    if (!holder?.productId || holder === own) return true;
    return holder.productId === productId ? kind !== "variant" : holder.removed;
  }

  /** The old row stays, no longer for sale, for the orders that know the item only by that SKU. */
  private move(from: ProductRow, to: ProductRow): void {
    Object.assign(to, { ...from, id: to.id, sku: to.sku });
    Object.assign(from, { productId: null, variantId: null, removed: true });
    this.owners.set(identityOf(to), to);
  }
}

function fill(row: ProductRow, product: ProductSnapshot, { storeId, currency }: StoreProducts, now: Date): void {
  const { kind, name, price, stock, changedAt, isPublished = true } = product;
  Object.assign(row, {
    storeId,
    currency,
    name: name.slice(0, 1_000),
    option: kind === "variant" ? name.slice(0, 1_000) : null,
    price: price === undefined ? row.price : toMinor(Math.min(Math.max(price, 0), 1e12), currency),
    url: asAddress(product.url),
    imageUrl: asAddress(product.imageUrl),
    inStock: product.inStock,
    stock: stock === undefined ? null : Math.max(-1e9, Math.min(Math.floor(stock), 1e9)),
    removed: !isPublished,
    changedAt: changedAt ? new Date(changedAt) : (row.changedAt ?? now),
  } satisfies Partial<ProductRow>);
}

/** Brings the catalogue in line with a store's snapshots. One that is older than what is known changes nothing. */
export async function saveStoreProducts(scope: TenantScope, given: StoreProducts): Promise<number> {
  const { storeId, products = [], keepsCategories, removed: { productIds = [], variantIds = [] } = {} } = given;
  if (products.length + productIds.length + variantIds.length === 0) return 0;
  const writer = await CatalogueWriter.load(scope, {
    skus: products.flatMap((product) => namesFor(product, storeId)),
    productIds: [...productIds, ...products.map(({ productId }) => productId)],
    variantIds: [...variantIds, ...products.flatMap(({ variantId }) => variantId ?? [])],
  });
  const placement = new Placement(writer, storeId);
  const variantsOf = new Map<string | null, Set<string | null>>();
  const seen: string[] = [];
  const parentsFirst = products.toSorted((a, b) => Number(a.kind === "variant") - Number(b.kind === "variant"));
  for (const product of parentsFirst) {
    const known = placement.rowOf(product);
    const isLate = known?.changedAt && product.changedAt && Date.parse(product.changedAt) < known.changedAt.getTime();
    const row = isLate ? known : placement.place(product);
    seen.push(row.sku);
    if (isLate) continue;
    fill(row, product, given, scope.now);
    if (!(keepsCategories && known) || product.kind === "variant")
      row.categories = [...new Set(product.categories?.map((name) => name.slice(0, 200)))].slice(0, MAX_CATEGORIES);
    if (product.kind === "simple") variantsOf.set(product.productId, new Set([product.variantId]));
    if (product.kind === "parent" && product.variantIds)
      variantsOf.set(product.productId, new Set([null, ...product.variantIds]));
  }
  const [goneProducts, goneVariants] = [new Set(productIds), new Set<string | null>(variantIds)];
  for (const row of writer.rows.values()) {
    if (!row.productId) continue;
    const isGone = goneProducts.has(row.productId) || goneVariants.has(row.variantId);
    if (isGone || variantsOf.get(row.productId)?.has(row.variantId) === false) row.removed = true;
    row.parentSku = (row.option && placement.rowOf({ productId: row.productId })?.sku) ?? null;
  }
  for (const { from, to } of placement.renamed)
    await scope.tx.productWait.updateMany({ where: { sku: from }, data: { sku: to } });
  const { added, changed } = await writer.save();
  await scope.tx.$executeRaw`UPDATE products SET "seenAt" = ${scope.now} WHERE sku = ANY(${seen}::text[])`;
  return added + changed;
}

/** Takes off sale what a whole reading of the store's catalogue, begun at `since`, did not show. */
export async function removeUnseenProducts(scope: TenantScope, storeId: string, since: Date): Promise<void> {
  const unseen = await scope.tx.$queryRaw<{ sku: string }[]>`
    SELECT sku FROM products WHERE "storeId" = ${storeId}::uuid AND NOT removed AND coalesce("seenAt" < ${since}, true)`;
  if (unseen.length === 0) return;
  const skus = unseen.map(({ sku }) => sku);
  const writer = await CatalogueWriter.load(scope, { skus });
  for (const sku of skus) writer.list(sku).removed = true;
  await writer.save();
}
