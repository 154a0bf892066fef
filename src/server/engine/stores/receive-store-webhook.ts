import { ZodError } from "zod";
import type { JsonObject } from "@/flow/json";
import {
  findStore,
  logDelivery,
  type ParsedDelivery,
  parsePayload,
  RetryDeliveryError,
  type StoreDeliveryResult,
  STORES,
  openStore,
  reactToRefusal,
} from "@/server/commerce";
import type { App } from "@/server/platform";
import { inTenant } from "@/server/platform/db";
import { createEgress, readableSecrets } from "@/server/tenancy";
import { isKnownOrder } from "./ingest-store-news";
import { ingestStoreWebhook } from "./ingest-store-webhook";

export interface StoreDeliveryResponse extends StoreDeliveryResult {
  status: 200 | 400 | 401 | 503;
}

function explain({ issues }: ZodError): string {
  const parts = issues.slice(0, 3).map(({ path, message }) => `${path.join(".") || "body"}: ${message}`);
  return `The body is not what this topic should hold (${parts.join("; ")}).`;
}

/**
 * Handles a store webhook. Its events and its log entry commit together. No transaction is open during `Store.read`.
 */
export async function receiveStoreWebhook(
  app: App,
  { tenantId, connectionId }: { tenantId: string; connectionId: string },
  headers: Headers,
  bytes: Buffer,
): Promise<StoreDeliveryResponse> {
  const { connection, linked, secret, apiKey, now } = await inTenant(app, tenantId, async (scope) => {
    const connection = await findStore(scope, connectionId);
    return {
      connection,
      linked: await openStore(scope, connectionId),
      now: scope.now,
      ...(await readableSecrets(scope, connection)),
    };
  });
  const store = STORES[connection.type];
  // Webhooks that were made by hand have another secret than those made through the API.
  const secrets = [secret, linked?.api.webhookSecret(linked.access.credentials)].filter((one): one is string => !!one);
  const logAndRespond = async (
    status: StoreDeliveryResponse["status"],
    outcome: StoreDeliveryResult["outcome"],
    reason: string,
    topic = "",
  ) => {
    await inTenant(app, tenantId, async (scope) => {
      await logDelivery(scope, connection.id, topic, { outcome, reason });
      if (outcome === "untrusted" && secrets.length > 0) await reactToRefusal(scope, connection, !!linked);
    });
    return { status, outcome, reason };
  };

  if (store.isPing?.(bytes)) return logAndRespond(200, "ping", "The store checked that this address answers.");
  const problems = secrets.map((one) => store.signatureProblem({ headers, bytes, secret: one, now }));
  if (problems.every(Boolean))
    return logAndRespond(
      401,
      "untrusted",
      problems[0] ?? "This connection has no signing secret to check it with. Enter the store's.",
    );

  let body: unknown;
  try {
    body = parsePayload(bytes);
  } catch {
    return logAndRespond(400, "unreadable", "The body is not JSON. Set the webhook's format to JSON.");
  }
  const topic = store.topicOf(headers, body);
  if (typeof topic !== "string") return logAndRespond(400, "unreadable", "The delivery does not name its topic.");

  let parsed: ParsedDelivery;
  try {
    parsed = await store.read({
      connectionId: connection.id,
      settings: connection.settings as JsonObject,
      apiKey,
      access: linked?.access,
      topic,
      headers,
      body,
      now,
      egress: createEgress(app, new AbortController().signal),
      isKnownOrder: (orderId) => inTenant(app, tenantId, (scope) => isKnownOrder(scope, connection.id, orderId)),
    });
  } catch (error) {
    if (error instanceof RetryDeliveryError) return logAndRespond(503, "postponed", error.message, topic);
    // Respond 200: a retry would fail too, and stores disable a webhook that keeps failing.
    if (error instanceof ZodError) return logAndRespond(200, "unreadable", explain(error), topic);
    throw error;
  }

  return inTenant(app, tenantId, async (scope) => {
    const result = await ingestStoreWebhook(scope, connection, parsed);
    await logDelivery(scope, connection.id, topic, result);
    return { ...result, status: 200 };
  });
}
