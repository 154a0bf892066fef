import { setImmediate } from "node:timers/promises";
import { formatList, quoteValue } from "@/flow/format-text";
import { RequestError } from "@/server/platform";
import { isBlank } from "../cell-values";
import { detectFileFormat } from "../detect-file-format";
import { fileToText } from "../file-to-text";
import { parseRows } from "../parse-rows";
import { currencyIn } from "../read-number";
import { ASSUMED_WESTERN, decodeWestern, type LegacyDecoder } from "../text/decode-text";
import type { Encoding } from "../text/encodings";
import { findColumns, headerKey, recogniseFormat } from "./product-columns";
import { type Cells, checkProductFileSize, collect, inSlices, type ProductRow, type ProductRows } from "./product-rows";

const HEAD_BYTES = 1_000_000;
const ROWS_AT_A_TIME = 200;
const MAX_HEADERS_NAMED = 12;

const nameSome = (headers: string[]): string =>
  formatList(
    headers
      .filter(Boolean)
      .slice(0, MAX_HEADERS_NAMED)
      .map((header) => quoteValue(header)),
    "and",
  );

function refuse(message: string): never {
  throw new RequestError("BAD_REQUEST", message);
}

function readHeaders(headers: string[], notes: Set<string>) {
  const format =
    recogniseFormat(headers) ??
    refuse(
      `The file needs the columns sku, name and price, unless it is Shopify’s or WooCommerce’s product export, in English, or a Google Merchant feed. It has ${nameSome(headers)}.`,
    );
  const columns = findColumns(format, headers);
  const keys = headers.map(headerKey);
  const read = new Set(columns.values());
  const repeated = [...read].find((index) => keys.lastIndexOf(keys[index] ?? "") !== index);
  if (repeated !== undefined) refuse(`The file has two columns ${quoteValue(headers[repeated])}. Remove one.`);
  const unread = headers.filter((header, index) => header && !read.has(index));
  if (format === "table" && unread.length > 0) notes.add(`Columns that were not read: ${nameSome(unread)}.`);
  const unit = /\(.*\)$/.exec(headers[columns.get("price") ?? 0]?.slice(-10) ?? "")?.[0];
  return { format, columns, currency: unit && currencyIn(unit) };
}

function faultOf(
  all: string[],
  { name = "" }: Cells,
  { headers, delimiter }: { headers: string[]; delimiter: string },
): string | undefined {
  // A stray quotation mark takes in the rows up to the next one. Descriptions have line breaks and commas of their own.
  const holdsRows = (cell: string): boolean => /[\r\n]/.test(cell) && cell.split(delimiter).length >= headers.length;
  if ((delimiter === "\t" ? all : [name]).some(holdsRows))
    return "A quotation mark in it is not closed, so the rows that follow it were read as part of it.";
  if (all.slice(headers.length).some(Boolean))
    return "It has more cells than there are columns. A value with a separator in it needs quotation marks.";
  return undefined;
}

/** Reads CSV, TSV or XLSX, keeping only the columns that matter. */
export async function rowsFromTable(file: Buffer, encoding: Encoding | undefined): Promise<ProductRows> {
  const notes = new Set<string>();
  const assumeWestern: LegacyDecoder = (line) => {
    notes.add(ASSUMED_WESTERN);
    return decodeWestern(line);
  };
  const text = await collect(fileToText("products", inSlices(file), encoding ?? assumeWestern));
  const { delimiter, headers, start } = detectFileFormat(
    "products",
    text.subarray(0, HEAD_BYTES),
    text.length <= HEAD_BYTES,
  );
  const { format, columns, currency } = readHeaders(headers, notes);

  const rows: ProductRow[] = [];
  let from = start;
  for (;;) {
    const parsed = parseRows(text.subarray(from.offset), delimiter, { from, limit: ROWS_AT_A_TIME, isEnd: true });
    const last = parsed.at(-1);
    if (!last) break;
    for (const { line, cells: all } of parsed.filter(({ cells }) => cells.some(Boolean))) {
      const cells: Cells = {};
      for (const [column, index] of columns) {
        const cell = all[index] ?? "";
        cells[column] = column !== "name" && isBlank(cell) ? "" : cell;
      }
      rows.push({ line, cells, fault: faultOf(all, cells, { headers, delimiter }) });
    }
    from = { offset: last.end, line: last.line };
    // Empty rows cost time too, but spreadsheets can write a million of them.
    checkProductFileSize(0, Math.max(rows.length, from.line / 11));
    await setImmediate();
  }
  if (text.toString("utf8", from.offset).trim())
    refuse(`Row ${from.line + 1} opens a quotation mark that is never closed.`);
  return { format, rows, hasDecimalPoints: delimiter === ",", currency, notes: [...notes] };
}
