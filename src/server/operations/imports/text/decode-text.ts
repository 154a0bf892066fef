import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { RequestError } from "@/server/platform";
import { UnknownEncoding } from "./encodings";
import { isWesternText } from "./western-text";

const MAX_LINE_BYTES = 1_000_000;

/** Detects UTF-16 or UTF-32 from a byte-order mark, or UTF-16 from its zero bytes. */
export function detectUnicodeEncoding(head: Buffer): string | undefined {
  const mark = head.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") return "utf-32";
  if (/^(fffe|(?!00)..00..00)/.test(mark)) return "utf-16le";
  return /^(feff|00..00(?!00))/.test(mark) ? "utf-16be" : undefined;
}

/** Decodes a line that is not valid UTF-8. */
export type LegacyDecoder = (line: Buffer) => string;

export const ASSUMED_WESTERN = "The file is not UTF-8, so it was read as Western European text (Windows-1252).";

/** Reads Windows-1252, and refuses text that may be in another code page. */
export const decodeWestern: LegacyDecoder = (line) => {
  // A line can be UTF-8 except for a stray byte pasted in from another encoding.
  const isMixed = /[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]/.test(line.toString("latin1"));
  const text = isMixed
    ? line.toString("latin1").replace(/[\xc2-\xf4][\x80-\xbf]{1,3}|[\x80-\xff]/g, (part) => {
        const bytes = Buffer.from(part, "latin1");
        return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, "windows-1252");
      })
    : iconv.decode(line, "windows-1252");
  if (isWesternText(text)) return text;
  throw new UnknownEncoding("The file’s text encoding is not UTF-8 or UTF-16, and it does not read as Windows-1252.");
};

function decodeLines(bytes: Buffer, decodeLegacy: LegacyDecoder): string {
  // It uses only seven bits, so it would pass for UTF-8.
  if (bytes.includes("\x1b$B"))
    throw new RequestError(
      "BAD_REQUEST",
      "The file’s text encoding is ISO-2022-JP. Save it as “CSV UTF-8” or as XLSX.",
    );
  if (isUtf8(bytes)) return bytes.toString();
  const lines = bytes.toString("latin1").split(/(?<=[\r\n])/);
  return lines
    .map((line) => Buffer.from(line, "latin1"))
    .map((line) => (isUtf8(line) ? line.toString() : decodeLegacy(line)))
    .join("");
}

/** Decodes the whole file in one encoding. */
export async function* decodeAs(bytes: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  const checked = (text = ""): string => {
    if (encoding.startsWith("utf") || !text.includes("\ufffd")) return text;
    throw new UnknownEncoding(`The file’s text encoding is not ${encoding}.`);
  };
  for await (const part of bytes) yield checked(decoder.write(part));
  yield checked(decoder.end());
}

/** Decodes each line as UTF-8 if it is valid, and otherwise with `decodeLegacy`. */
export async function* decodeByLine(bytes: AsyncIterable<Buffer>, decodeLegacy: LegacyDecoder): AsyncGenerator<string> {
  let rest = Buffer.alloc(0);
  for await (const part of bytes) {
    const all = Buffer.concat([rest, part]);
    const end = Math.max(all.lastIndexOf("\n"), all.lastIndexOf("\r")) + 1;
    rest = all.subarray(end);
    if (rest.length > MAX_LINE_BYTES)
      throw new RequestError("BAD_REQUEST", "A line of the file is longer than 1 MB. Is it a CSV, TSV or XLSX file?");
    yield decodeLines(all.subarray(0, end), decodeLegacy);
  }
  yield decodeLines(rest, decodeLegacy);
}
