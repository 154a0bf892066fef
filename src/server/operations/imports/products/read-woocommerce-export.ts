import { decodeHTML } from "entities";
import type { ProductInput } from "@/server/commerce";
import { readId } from "../cell-values";
import { categoriesIn, orNull, readFlag, readSku, refuseRow } from "./product-cells";
import { cheapestOf, groupBy, NO_LINKS, type Reading } from "./product-list";
import type { Cells, ProductRow } from "./product-rows";

/** WooCommerce separates values with commas, and puts a backslash before one that is part of a value. */
const splitList = (text = ""): string[] =>
  text
    .split(/(?<!\\),/)
    .map((value) => value.replaceAll("\\,", ",").trim())
    .filter(Boolean);

/** A product with no SKU goes by its id, as its order lines do. */
const skuOf = ({ sku, id = "" }: Cells): string => sku || readId(id);

const isOfType = ({ cells }: ProductRow, type: string): boolean =>
  splitList(cells.type?.toLowerCase()).some((name) => name.split("-")[0] === type);

function priceOf({ read }: Reading, { price, salePrice, saleStart, saleEnd }: Cells): ReturnType<typeof read.price> {
  return read.price(salePrice && read.isOnSale(saleStart, saleEnd) ? salePrice : price);
}

function detailsOf({ read, shopUrl }: Reading, cells: Cells): Omit<ProductInput, "price"> {
  const { id, name = "", parentSku, categories, imageUrl, inStock, stock, published } = cells;
  const isBackorder = inStock?.toLowerCase() === "backorder";
  const link = shopUrl && id && !parentSku ? `${shopUrl}/?p=${encodeURIComponent(readId(id))}` : undefined;
  return {
    sku: readSku(skuOf(cells) || refuseRow("It has neither a SKU nor an ID.")),
    name: decodeHTML(name),
    categories:
      categories === undefined ? undefined : categoriesIn(splitList(categories).map((path) => decodeHTML(path))),
    url: cells.url || link,
    imageUrl: imageUrl === undefined ? undefined : (splitList(imageUrl)[0] ?? null),
    inStock: isBackorder || readFlag("“In stock?”", inStock),
    stock: isBackorder || stock === "parent" ? null : read.stock(stock),
    // -1 is a draft, 2 awaits review, and 0 is private.
    removed: /^(-1|2)([.,]0+)?$/.test(published ?? "") || readFlag("Published", published) === false,
  };
}

export async function readWooCommerceExport(reading: Reading): Promise<void> {
  const { rows, list, shopUrl } = reading;
  if (!shopUrl) list.notes.add(NO_LINKS);
  const skusById = new Map(rows.map(({ cells }) => [readId(cells.id ?? ""), skuOf(cells)]));
  const resolve = (reference: string): string =>
    reference.replace(/^id:(\d+)$/, (_, id: string) => skusById.get(id) ?? id);

  const parents = new Set(rows.flatMap(({ cells }) => (cells.parentSku ? resolve(cells.parentSku) : [])));
  const isParent = (row: ProductRow): boolean => isOfType(row, "variable") || parents.has(skuOf(row.cells));
  const isGroup = (row: ProductRow): boolean => isOfType(row, "grouped") && !isParent(row);
  for (const row of rows.filter((one) => !isParent(one) && !isGroup(one)))
    await list.add(row, (cells) => ({
      ...detailsOf(reading, cells),
      ...priceOf(reading, cells),
      parentSku: cells.parentSku ? readSku(resolve(cells.parentSku)) : orNull(cells.parentSku),
    }));

  const variants = groupBy(list.products.values(), ({ parentSku }) => parentSku ?? "");
  const partsOf = (row: ProductRow): ProductInput[] =>
    isGroup(row)
      ? splitList(row.cells.members).flatMap((member) => list.products.get(resolve(member)) ?? [])
      : (variants.get(skuOf(row.cells)) ?? []);
  for (const row of [...rows.filter(isParent), ...rows.filter(isGroup)])
    await list.add(row, (cells) => ({
      ...detailsOf(reading, cells),
      ...(cheapestOf(partsOf(row)) ??
        (cells.price
          ? priceOf(reading, cells)
          : refuseRow("It has no price, and nothing in the file that it is sold as has one."))),
    }));
}
