import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { SaxesParser } from "saxes";
import { quoteValue } from "@/flow/format-text";
import { RequestError } from "@/server/platform";
import { decodeAs, detectUnicodeEncoding } from "../text/decode-text";
import { type Encoding, UnknownEncoding } from "../text/encodings";
import { findColumns } from "./product-columns";
import { type Cells, checkProductFileSize, inSlices, type ProductRow, type ProductRows } from "./product-rows";

const MAX_DEPTH = 50;
const MAX_FIELDS = 1_000;

function headOf(file: Buffer): string {
  const encoding = detectUnicodeEncoding(file) ?? "utf-8";
  return iconv.decode(file.subarray(0, 1_000), encoding as iconv.Encoding).trimStart();
}

export const isXml = (file: Buffer): boolean => /^<[?!a-z]/i.test(headOf(file));

/** Text that is valid UTF-8 is read as that, since tools often convert a file and leave its declaration. */
function encodingOf(file: Buffer, given: Encoding | undefined): string {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(headOf(file))?.[1]?.toLowerCase();
  const encoding = detectUnicodeEncoding(file) ?? (isUtf8(file) ? "utf-8" : given);
  if (encoding) return encoding;
  // As in browsers, ISO-8859-1 stands for Windows-1252, which adds € and curly quotes to it.
  if (declared === "iso-8859-1") return "windows-1252";
  if (declared && !declared.startsWith("utf") && iconv.encodingExists(declared)) return declared;
  throw new UnknownEncoding("The feed is not UTF-8, and does not declare which text encoding it has.");
}

/** Google's own elements, which have a prefix, come first: Atom has an `id` too. Repeated ones get a line each. */
function toCells(fields: Map<string, string[]>): Cells {
  const names = [...fields.keys()].sort((a, b) => Number(b.includes(":")) - Number(a.includes(":")));
  const cells: Cells = { parentSku: "", imageUrl: "" };
  for (const [column, index] of findColumns("google", names.map(localName))) {
    const values = fields.get(names[index] ?? "") ?? [];
    cells[column] = column === "categories" ? values.join("\n") : values[0];
  }
  return cells;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Reads the items of an RSS feed, or the entries of an Atom one. */
export async function rowsFromXml(file: Buffer, encoding: Encoding | undefined): Promise<ProductRows> {
  const rows: ProductRow[] = [];
  const parser = new SaxesParser();
  let item: { line: number; depth: number; fields: Map<string, string[]> } | undefined;
  let [depth, text] = [0, ""];
  parser.on("error", ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, "").slice(0, 200);
    throw new RequestError("BAD_REQUEST", `The XML cannot be read at line ${parser.line}: ${cause}`);
  });
  parser.on("opentag", ({ name }) => {
    if (depth === 0 && !["rss", "feed", "RDF"].includes(localName(name)))
      throw new RequestError("BAD_REQUEST", `This is not an RSS or Atom feed: it starts with ${quoteValue(name)}.`);
    if (++depth > MAX_DEPTH) parser.fail("elements nest too deeply.");
    if (!item && ["item", "entry"].includes(localName(name))) item = { line: parser.line, depth, fields: new Map() };
    if (item?.depth === depth - 1) text = "";
  });
  for (const event of ["text", "cdata"] as const) parser.on(event, (part) => void (text = item ? text + part : ""));
  parser.on("closetag", ({ name, attributes: { href, rel = "alternate" } }) => {
    // Only an item's own children count: its shipping has a price too.
    if (item?.depth === depth - 1 && rel === "alternate") {
      const value = (href ?? text).replace(/\s+/g, " ").trim().normalize();
      if (!item.fields.get(name)?.push(value)) item.fields.set(name, [value]);
      if (item.fields.size > MAX_FIELDS) parser.fail("an item has too many elements.");
    } else if (item?.depth === depth) {
      checkProductFileSize(0, rows.push({ line: item.line, cells: toCells(item.fields) }));
      item = undefined;
    }
    depth--;
  });

  let isStart = true;
  for await (const part of decodeAs(inSlices(file), encodingOf(file, encoding))) {
    // Shops' plug-ins often write a blank line before the declaration, which XML forbids.
    parser.write(isStart ? part.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1") : part);
    isStart = false;
  }
  parser.close();
  if (rows.length > 0 && rows.every(({ cells }) => cells.price === undefined))
    throw new RequestError(
      "BAD_REQUEST",
      "No item has a g:price, so this is not a Google Merchant feed. From WooCommerce, use Products > Export, which writes CSV.",
    );
  return { format: "google", rows, hasDecimalPoints: true, notes: [] };
}
