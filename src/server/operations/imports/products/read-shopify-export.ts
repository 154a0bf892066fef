import { quoteValue } from "@/flow/format-text";
import type { ProductInput } from "@/server/commerce";
import { categoriesIn, orNull, readFlag, readSku, refuseRow } from "./product-cells";
import { cheapestOf, groupBy, NO_LINKS, type Reading } from "./product-list";
import type { Cells, ProductRow } from "./product-rows";

const NO_SKU = "Some products have no SKU, so they go by their handle, and orders cannot be matched to them.";
const NO_STOCK =
  "The file has no stock figures, so stock was left as it was. Shopify omits them if a shop has several locations.";

const optionOf = ({ option1, option2, option3 }: Cells): string =>
  [option1, option2, option3].filter((value) => value && value !== "Default Title").join(" / ");

function stockOf({ read, list }: Reading, { tracker, stock: text, policy }: Cells): Partial<ProductInput> {
  if (tracker === "") return { inStock: true, stock: null };
  const stock = read.stock(text);
  const sellsOn = readFlag("The inventory policy", policy?.replace(/^continue$/i, "yes").replace(/^deny$/i, "no"));
  if (sellsOn) return { inStock: true, stock: stock && stock > 0 ? stock : null };
  if (typeof stock === "number") return { stock };
  list.notes.add(NO_STOCK);
  return {};
}

/** What Shopify writes on a product's first row alone. */
function sharedDetails(
  { shopUrl }: Reading,
  cells: Cells,
): Pick<ProductInput, "categories" | "url" | "imageUrl" | "removed"> {
  const { handle = "", type, collection, categories, status, published } = cells;
  if (status && !/^(active|unlisted|draft|archived)$/i.test(status))
    refuseRow(`The status ${quoteValue(status)} is not one of Shopify’s.`);
  const paths = [type, collection, categories].filter((path) => path !== undefined);
  return {
    categories: paths.length > 0 ? categoriesIn(paths.filter((path) => path !== "Uncategorized")) : undefined,
    url: shopUrl && `${shopUrl}/products/${encodeURIComponent(handle)}`,
    imageUrl: orNull(cells.imageUrl),
    removed: /^(draft|archived)$/i.test(status ?? "") || readFlag("Published", published) === false,
  };
}

async function readProduct(reading: Reading, handle: string, rows: ProductRow[]): Promise<void> {
  const { read, list } = reading;
  const head = rows.find(({ cells }) => cells.name);
  // A product's further pictures have rows of their own.
  const sold = rows.filter(
    (row) =>
      row === head || row.fault || row.cells.price || row.cells.sku || optionOf(row.cells) || !row.cells.imageUrl,
  );
  const isSimple = sold.length === 1 && !optionOf(sold[0]?.cells ?? {});
  const variants: ProductInput[] = [];
  for (const row of sold) {
    const product = await list.add(row, (cells) => {
      if (!handle) refuseRow("It has no handle.");
      if (!head?.cells.name) refuseRow(`No row of ${quoteValue(handle)} has a title.`);
      const [option, shared] = [optionOf(cells), sharedDetails(reading, head.cells)];
      const own = { ...read.price(cells.price), ...stockOf(reading, cells) };
      if (!cells.sku) list.notes.add(NO_SKU);
      const sku = readSku(cells.sku || (isSimple ? handle : `${handle}/${option}`));
      const name = [head.cells.name, option].filter(Boolean).join(" – ");
      if (isSimple || (sold.length === 1 && sku === handle)) return { sku, parentSku: null, name, ...shared, ...own };
      return { sku, parentSku: handle, name, imageUrl: orNull(cells.variantImage), removed: shared.removed, ...own };
    });
    if (product?.parentSku) variants.push(product);
  }
  const price = cheapestOf(variants);
  if (head && price)
    await list.add(head, (cells) => ({
      sku: handle,
      name: cells.name ?? "",
      ...sharedDetails(reading, cells),
      ...price,
    }));
}

/** The export has no ids, so a product with variants goes by its handle. */
export async function readShopifyExport(reading: Reading): Promise<void> {
  if (!reading.shopUrl) reading.list.notes.add(NO_LINKS);
  for (const [handle, rows] of groupBy(reading.rows, ({ cells }) => cells.handle ?? ""))
    await readProduct(reading, handle, rows);
}
