import type { ProductInput } from "@/server/commerce";
import { RequestError } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { unpack } from "../file-to-text";
import type { Encoding } from "../text/encodings";
import { CellReader, type ReadingOptions } from "./cell-reader";
import type { ProductFormat } from "./product-columns";
import { ProductList, type Reading } from "./product-list";
import { collect, inSlices } from "./product-rows";
import { readGoogleFeed } from "./read-google-feed";
import { readPlainTable } from "./read-plain-table";
import { readShopifyExport } from "./read-shopify-export";
import { readWooCommerceExport } from "./read-woocommerce-export";
import { rowsFromTable } from "./rows-from-table";
import { isXml, rowsFromXml } from "./rows-from-xml";

const READERS: Record<ProductFormat, (reading: Reading) => Promise<void>> = {
  shopify: readShopifyExport,
  woocommerce: readWooCommerceExport,
  google: readGoogleFeed,
  table: readPlainTable,
};

export type ProductFileOptions = ReadingOptions & { encoding?: Encoding; shopUrl?: string };

interface ProductFile {
  format: ProductFormat;
  products: ProductInput[];
  refused: ProductList["refused"];
  notes: string[];
}

/** The format is told from the content. A fault of the whole file throws, and one of a row refuses that row. */
export async function readProductFile(
  upload: AsyncIterable<Uint8Array>,
  { encoding, shopUrl, ...options }: ProductFileOptions,
  moment: Pick<TenantScope, "tenant" | "now">,
): Promise<ProductFile> {
  const [, unpacked] = await unpack(inSlices(await collect(upload)));
  const bytes = await collect(unpacked);
  const file = await (isXml(bytes) ? rowsFromXml : rowsFromTable)(bytes, encoding);
  const { format, rows } = file;
  if (rows.length === 0) throw new RequestError("BAD_REQUEST", "The file has no products.");

  const [read, list] = [new CellReader(file, options, moment), new ProductList()];
  await READERS[format]({ rows, read, list, shopUrl: shopUrl?.replace(/\/$/, "") });
  if (read.assumedCurrency)
    list.notes.add(`Prices with no currency are in ${moment.tenant.currency}, unless the product already had another.`);
  return {
    format,
    products: [...list.products.values()],
    refused: list.refused.sort((a, b) => a.row - b.row),
    notes: [...file.notes, ...list.notes],
  };
}
