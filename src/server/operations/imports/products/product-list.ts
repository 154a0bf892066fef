import { setImmediate } from "node:timers/promises";
import { quoteValue } from "@/flow/format-text";
import { type ProductInput, productSchema } from "@/server/commerce";
import type { CellReader } from "./cell-reader";
import { RefusedRow, refuseRow } from "./product-cells";
import type { Cells, ProductRow } from "./product-rows";

const ROWS_AT_A_TIME = 500;

/** What a format's reader is given. It adds the file's products to `list`. */
export interface Reading {
  rows: ProductRow[];
  read: CellReader;
  list: ProductList;
  /** The shop's address with no slash at its end, for the formats that have no links. */
  shopUrl?: string;
}

/** The products that a file gave, the rows that it could not, and what had to be assumed. */
export class ProductList {
  readonly products = new Map<string, ProductInput>();
  readonly refused: { row: number; cause: string }[] = [];
  readonly notes = new Set<string>();
  private readonly lines = new Map<string, number>();
  private count = 0;

  /** Returns the product, unless its row is refused. */
  async add(row: ProductRow, toProduct: (cells: Cells) => ProductInput): Promise<ProductInput | undefined> {
    if (++this.count % ROWS_AT_A_TIME === 0) await setImmediate();
    try {
      const product = this.check(row.fault ? refuseRow(row.fault) : toProduct(row.cells));
      this.products.set(product.sku, product);
      this.lines.set(product.sku, row.line);
      return product;
    } catch (error) {
      if (!(error instanceof RefusedRow)) throw error;
      this.refused.push({ row: row.line, cause: error.message });
      return undefined;
    }
  }

  private check(given: ProductInput): ProductInput {
    if (!given.name) refuseRow("It has no name.");
    if (given.price < 0) refuseRow("Its price is below 0.");
    if (!Number.isInteger(given.stock ?? 0)) refuseRow(`The stock ${given.stock} is not a whole number.`);
    if (/[\r\n]/.test(given.sku)) refuseRow("Its SKU runs over several lines. Is a quotation mark missing?");
    const { data, error } = productSchema.safeParse({ ...given, name: given.name.replace(/\s+/g, " ") });
    if (!data) refuseRow(error.issues.map(({ path, message }) => `${String(path[0])}: ${message}.`).join(" "));
    const earlier = this.lines.get(data.sku);
    if (earlier !== undefined) refuseRow(`Row ${earlier} has the same SKU, ${quoteValue(data.sku)}.`);
    return data;
  }
}

/** A product that is sold through others has the price of the cheapest that is for sale. */
export function cheapestOf(items: ProductInput[]): Pick<ProductInput, "price" | "currency"> | undefined {
  const [first] = items.toSorted((a, b) => Number(!!a.removed) - Number(!!b.removed) || a.price - b.price);
  return first && { price: first.price, currency: first.currency };
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

export const NO_LINKS = "The file has no links to the products. To add them, import it again with your shop’s address.";
