import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate } from "node:zlib";
import { RequestError } from "@/server/platform";

const DECODERS = { gzip: promisify(gunzip), deflate: promisify(inflate), br: promisify(brotliDecompress) };

/** gzip is known by its first bytes: some clients leave out the header, and some proxies keep it after unpacking. */
function encodingOf(body: Buffer, header: string | null): keyof typeof DECODERS | undefined {
  if (body[0] === 0x1f && body[1] === 0x8b) return "gzip";
  const named = header?.toLowerCase();
  return body.length > 0 && (named === "deflate" || named === "br") ? named : undefined;
}

/** Unpacks a compressed body off the main thread, and gives up as soon as it passes `maxBytes`. */
export async function decompressBody(
  body: Buffer<ArrayBuffer>,
  headers: Headers,
  maxBytes: number,
): Promise<Buffer<ArrayBuffer>> {
  const encoding = encodingOf(body, headers.get("content-encoding"));
  if (!encoding) return body;
  return DECODERS[encoding](body, { maxOutputLength: maxBytes }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "ERR_BUFFER_TOO_LARGE"
      ? new RequestError("PAYLOAD_TOO_LARGE", `The body can be ${maxBytes / 1e6} MB at most, once decompressed.`)
      : new RequestError("BAD_REQUEST", `The body is not valid ${encoding}: ${error.message}.`);
  });
}
