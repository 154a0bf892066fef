import { categoriesIn, orNull, readFlag, readSku } from "./product-cells";
import type { Reading } from "./product-list";

/** A list as a program writes it, or separated by the first of `|`, `;` and `,` that the cell has. */
function splitCategories(text: string): string[] {
  if (/^\[\s*(["'].*["']\s*)?\]$/s.test(text))
    return [...text.matchAll(/"([^"]*)"|'([^']*)'/g)].map(([, a, b]) => a ?? b ?? "");
  return text.split(["\n", "|", ";"].find((mark) => text.includes(mark)) ?? ",");
}

/** Reads a table whose columns are the fields of `POST /products`. */
export async function readPlainTable({ rows, read, list }: Reading): Promise<void> {
  for (const row of rows)
    await list.add(row, (cells) => ({
      sku: readSku(cells.sku),
      parentSku: cells.parentSku ? readSku(cells.parentSku) : orNull(cells.parentSku),
      name: cells.name ?? "",
      categories: cells.categories === undefined ? undefined : categoriesIn(splitCategories(cells.categories)),
      ...read.price(cells.price, cells.currency),
      url: orNull(cells.url),
      imageUrl: orNull(cells.imageUrl),
      inStock: readFlag(
        "inStock",
        cells.inStock?.replace(/^in.?stock$/i, "yes").replace(/^(out.?of.?stock|sold.?out)$/i, "no"),
      ),
      stock: read.stock(cells.stock),
      removed: readFlag("removed", cells.removed),
    }));
}
