import type { IncomingMessage } from "node:http";
import { finished } from "node:stream";
import { RequestError } from "@/server/platform";
import { decompressBody } from "./decompress-body";

const MAX_BODY_BYTES = 5_000_000;

const tooLarge = (): RequestError => new RequestError("PAYLOAD_TOO_LARGE", "The body can be 5 MB at most.");

/** Reads the body, and throws once it exceeds the size limit, with or without a Content-Length. */
async function readSentBytes(request: Request): Promise<Buffer<ArrayBuffer>> {
  const declared = request.headers.get("content-length");
  if (Number(declared) > MAX_BODY_BYTES) throw tooLarge();
  if (declared !== null) return Buffer.from(await request.arrayBuffer());
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = request.body?.getReader();
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    size += part.value.length;
    if (size > MAX_BODY_BYTES) throw tooLarge();
    chunks.push(part.value);
  }
  return Buffer.concat(chunks);
}

/** Reads a body of known length from Node's own request: making a web stream of it costs more than storing an event. */
function readIncoming(incoming: IncomingMessage): Promise<Buffer<ArrayBuffer>> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    incoming.on("data", (chunk: Buffer) => chunks.push(chunk));
    finished(incoming, (error) => (error ? reject(error) : resolve(Buffer.concat(chunks))));
  });
}

/** The body, decompressed if need be. The size limit holds both before and after. */
export async function readBody(request: Request, incoming?: IncomingMessage): Promise<Buffer<ArrayBuffer>> {
  const isSmall = incoming && Number(incoming.headers["content-length"]) <= MAX_BODY_BYTES;
  const sent = await (isSmall ? readIncoming(incoming) : readSentBytes(request));
  return decompressBody(sent, request.headers, MAX_BODY_BYTES);
}

/** Buffers the body within the size limit, for library handlers that would otherwise read a body of any size. */
export async function bufferedRequest(request: Request): Promise<Request> {
  const { url, method, headers } = request;
  return new Request(url, {
    method,
    headers,
    body: method === "GET" || method === "HEAD" ? null : await readBody(request),
  });
}

/** The body as JSON, whatever its content type says. An empty body is an empty object. */
export async function readJson(request: Request, incoming?: IncomingMessage): Promise<unknown> {
  const text = (await readBody(request, incoming)).toString().trim();
  try {
    return text ? JSON.parse(text) : {};
  } catch (error) {
    const encoding = request.headers.get("content-encoding");
    if (encoding && !/^(identity|(x-)?gzip|deflate|br)$/i.test(encoding))
      throw new RequestError("BAD_REQUEST", `Content-Encoding must be gzip, deflate or br, not ${encoding}.`);
    throw new RequestError(
      "BAD_REQUEST",
      `The body is not valid JSON: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
