import { NodeError } from "@/flow/node-error";
import { type Egress, type ExternalReply, guardedRequest, withEgressTimeout } from "@/server/tenancy";
import { StoreProblem } from "./store-api";

const MAX_REPLY_BYTES = 32_000_000;
const TIMEOUT_MS = 25_000;

export interface StoreRequest {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  timeoutMs?: number;
}

/** The store gave no whole answer: it took too long, or was too large. A smaller page may do. */
export class StoreOverwhelmed extends StoreProblem {}

/** Sends one request through the address guard, and follows no redirect. Throws a `StoreProblem` if no answer comes. */
export async function requestStore(
  egress: Egress,
  url: URL,
  { method = "GET", headers, body, timeoutMs = TIMEOUT_MS }: StoreRequest = {},
): Promise<ExternalReply> {
  const outgoing = { method, headers: { "user-agent": "Millrace", ...headers }, body };
  try {
    return await withEgressTimeout(egress, timeoutMs, (timed) => guardedRequest(timed, url, outgoing, MAX_REPLY_BYTES));
  } catch (error) {
    if (!(error instanceof NodeError)) throw error;
    if (error.code === "TIMEOUT" || error.code === "VALIDATION_ERROR") throw new StoreOverwhelmed(error.message, true);
    throw new StoreProblem(error.message, error.code === "CONNECTION_FAILED");
  }
}
