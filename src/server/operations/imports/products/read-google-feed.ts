import { quoteValue } from "@/flow/format-text";
import type { ProductInput } from "@/server/commerce";
import { vocabulary } from "../words";
import { categoriesIn, orNull, readSku, refuseRow } from "./product-cells";
import { cheapestOf, groupBy, type Reading } from "./product-list";
import type { Cells } from "./product-rows";

const NAMED_GROUPS =
  "A feed has no row for a group of variants, so each is named by what its variants’ titles start with.";

const availabilityOf = vocabulary({ yes: "in_stock limited_availability preorder backorder", no: "out_of_stock" });

/** A comma and a space separate paths only if each part is one, since names have them too: "Food, Beverages > Tea". */
function pathsIn(text: string): string[] {
  const parts = text.split(",");
  return parts.every((part) => part.includes(">")) ? parts : text.split(/,(?![ \d])/);
}

function categoriesOf({ categories, googleCategory = "" }: Cells): string[] | undefined {
  // Google's own category may be given as its number, which names nothing that a marketer would know.
  const text = categories || (/^\d*$/.test(googleCategory) ? categories : googleCategory);
  return text === undefined ? undefined : categoriesIn(text.split("\n").flatMap(pathsIn));
}

function toProduct({ read }: Reading, cells: Cells): ProductInput {
  const { id, parentSku, salePrice, salePeriod = "", inStock } = cells;
  const available =
    inStock &&
    (availabilityOf(inStock) ?? refuseRow(`The availability ${quoteValue(inStock)} is not one of Google’s.`));
  const regular = read.price(cells.price);
  return {
    sku: readSku(id || refuseRow("It has no id.")),
    parentSku: parentSku && parentSku !== id ? readSku(parentSku) : parentSku === undefined ? undefined : null,
    name: cells.name ?? "",
    categories: categoriesOf(cells),
    ...(salePrice && read.isOnSale(...salePeriod.split("/", 2).map((end) => end.trim()))
      ? read.price(salePrice, regular.currency)
      : regular),
    url: orNull(cells.url),
    imageUrl: orNull(cells.imageUrl),
    inStock: available ? available === "yes" : undefined,
  };
}

function sharedName(variants: ProductInput[]): string {
  const [first = [], ...others] = variants.map(({ name }) => name.split(" "));
  const end = first.findIndex((word, index) => others.some((words) => words[index] !== word));
  const shared = first.slice(0, end < 0 ? undefined : end).join(" ");
  return shared.replace(/[ ,:/|(–—-]{1,5}$/, "") || first.join(" ");
}

export async function readGoogleFeed(reading: Reading): Promise<void> {
  const { rows, list } = reading;
  const ids = new Set(rows.map(({ cells }) => cells.id));
  for (const [group, members] of groupBy(rows, ({ cells }) => cells.parentSku ?? "")) {
    const variants: ProductInput[] = [];
    for (const row of members) {
      const product = await list.add(row, (cells) => toProduct(reading, cells));
      if (product?.parentSku) variants.push(product);
    }
    const [[row], [first], price] = [members, variants, cheapestOf(variants)];
    if (!row || !first || !price || ids.has(group)) continue;
    list.notes.add(NAMED_GROUPS);
    // Its variants inherit its categories, so it has only those that they all have.
    const categories = first.categories?.filter((name) => variants.every((one) => one.categories?.includes(name)));
    const { url, imageUrl } = first;
    await list.add({ ...row, fault: undefined }, () => ({
      sku: group,
      name: sharedName(variants),
      categories,
      url,
      imageUrl,
      ...price,
    }));
  }
}
