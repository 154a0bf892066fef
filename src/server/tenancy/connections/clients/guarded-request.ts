import type { LookupFunction } from "node:net";
import { Agent, fetch } from "undici";
import { NodeError } from "@/flow/node-error";
import { type Egress, permittedAddresses } from "./address-guard";

export const MAX_REPLY_BYTES = 1_000_000;

export const replyTooLarge = (maxBytes = MAX_REPLY_BYTES): NodeError =>
  new NodeError("VALIDATION_ERROR", `The reply is larger than ${maxBytes / 1_000_000} MB.`);

export interface OutgoingRequest {
  method: string;
  headers: Record<string, string>;
  body?: string;
}

export interface ExternalReply {
  status: number;
  headers: Record<string, string>;
  text: string;
  bytes: Buffer;
}

function decode(bytes: Buffer, contentType: string | null): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType ?? "")?.[1]).decode(bytes);
  } catch {
    return bytes.toString("utf8");
  }
}

/**
 * Sends one request through the SSRF guard and reads the whole response, without following redirects. Errors name only
 * the host, because the path may be secret.
 */
export async function guardedRequest(
  egress: Egress,
  url: URL,
  outgoing: OutgoingRequest,
  maxBytes = MAX_REPLY_BYTES,
): Promise<ExternalReply> {
  if (!["http:", "https:"].includes(url.protocol) || url.username || url.password)
    throw new NodeError("INVALID_CONFIG", "An address must start with http:// or https:// and hold no password.");
  const addresses = await permittedAddresses(egress, url.hostname);
  const lookup: LookupFunction = (_host, { all }, done) =>
    process.nextTick(() => (all ? done(null, addresses) : done(null, addresses[0].address, addresses[0].family)));
  const dispatcher = new Agent({ connect: { lookup } });

  try {
    const response = await fetch(url, { ...outgoing, dispatcher, redirect: "manual", signal: egress.signal });
    const chunks: Uint8Array[] = [];
    let size = 0;
    // These chunks are already decompressed.
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > maxBytes) throw replyTooLarge(maxBytes);
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    const text = decode(bytes, response.headers.get("content-type"));
    return { status: response.status, headers: Object.fromEntries(response.headers), text, bytes };
  } catch (error) {
    egress.signal.throwIfAborted();
    if (error instanceof NodeError) throw error;
    const cause = error instanceof Error && error.cause instanceof Error ? error.cause : undefined;
    const detail = cause && "code" in cause ? String(cause.code) : cause?.message;
    throw new NodeError("CONNECTION_FAILED", `The request to ${url.host} failed${detail ? ` (${detail})` : ""}.`);
  } finally {
    await dispatcher.destroy();
  }
}
