import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { readPath } from "@/flow/json";
import { RequestError } from "@/server/platform";
import type { FileKind } from "./recognise-columns";
import { decodeAs, decodeByLine, detectUnicodeEncoding, type LegacyDecoder } from "./text/decode-text";
import type { Encoding } from "./text/encodings";
import { workbookToText } from "./xlsx/workbook-to-text";

type Bytes = AsyncIterable<Buffer>;

/** Returns the first bytes, and a stream that still starts from the beginning. */
async function peek(bytes: Bytes): Promise<[Buffer, Bytes]> {
  const iterator = bytes[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 8) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): Bytes {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, whole()];
}

async function* gunzip(bytes: Bytes): Bytes {
  try {
    // The callback can ignore errors, because `pipeline` also raises them on the stream it returns.
    yield* pipeline(Readable.from(bytes), createGunzip({ chunkSize: 65_536 }), () => undefined);
  } catch (error) {
    if (!String(readPath(error, "code")).startsWith("Z_")) throw error;
    throw new RequestError("BAD_REQUEST", "The gzip file is damaged or cut short.");
  }
}

/** Like `peek`, but of the content if the upload is a gzip file. */
export async function unpack(upload: Bytes): Promise<[Buffer, Bytes]> {
  const [head, bytes] = await peek(upload);
  return head.toString("hex", 0, 2) === "1f8b" ? peek(gunzip(bytes)) : [head, bytes];
}

/**
 * Converts an upload to delimited text. The format is detected from the content, since file extensions are unreliable.
 * `legacy` reads text that is not Unicode; a byte-order mark overrules it.
 */
export async function* fileToText(
  kind: FileKind,
  upload: Bytes,
  legacy: Encoding | LegacyDecoder,
): AsyncGenerator<string> {
  const [head, bytes] = await unpack(upload);
  const magicBytes = head.toString("hex", 0, 4);
  if (magicBytes === "504b0304") return yield* workbookToText(kind, bytes);
  if (magicBytes === "d0cf11e0")
    throw new RequestError(
      "BAD_REQUEST",
      "This is an old Excel file (.xls), or has a password. Save it as XLSX or CSV.",
    );
  if (/^(25504446|89504e47|ffd8ff)/.test(magicBytes))
    throw new RequestError("BAD_REQUEST", "This is a PDF or a picture. Upload a CSV, TSV or XLSX file.");
  const unicode = detectUnicodeEncoding(head);
  if (unicode) yield* decodeAs(bytes, unicode);
  else if (typeof legacy === "function") yield* decodeByLine(bytes, legacy);
  else yield* decodeAs(bytes, magicBytes.startsWith("efbbbf") ? "utf-8" : legacy);
}
