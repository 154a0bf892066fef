import type { IncomingMessage } from "node:http";
import { finished } from "node:stream";
import { RequestError } from "@/server/platform";

const MAX_BODY_BYTES = 5_000_000;

const tooLarge = (): RequestError => new RequestError("PAYLOAD_TOO_LARGE", "The body can be 5 MB at most.");

/** Reads the body, and throws once it exceeds the size limit, with or without a Content-Length. */
export async function readBody(request: Request): Promise<Buffer<ArrayBuffer>> {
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
function readIncoming(incoming: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    incoming.on("data", (chunk: Buffer) => chunks.push(chunk));
    finished(incoming, (error) => (error ? reject(error) : resolve(Buffer.concat(chunks))));
  });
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
  const isSmall = incoming && Number(incoming.headers["content-length"]) <= MAX_BODY_BYTES;
  const text = (await (isSmall ? readIncoming(incoming) : readBody(request))).toString().trim();
  try {
    return text ? JSON.parse(text) : {};
  } catch (error) {
    throw new RequestError(
      "BAD_REQUEST",
      `The body is not valid JSON: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
