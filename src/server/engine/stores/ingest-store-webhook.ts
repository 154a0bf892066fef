import { CANCEL_EVENT, PURCHASE_EVENT, REFUND_EVENT } from "@/flow/facts";
import {
  CHECKOUT_EVENT,
  orderMessageId,
  type ParsedDelivery,
  type StoreConnection,
  type StoreDeliveryResult,
} from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { HISTORY_AFTER_DAYS, ingestEvents } from "../1-ingest-events";
import { recordOptOut } from "./record-opt-out";

const namespacedMessageId = (connectionId: string, messageId: string): string => `${connectionId}:${messageId}`;

/** True if the order is recorded, or its purchase event has been received but not yet processed. */
export async function isKnownOrder({ tx }: TenantScope, connectionId: string, orderId: string): Promise<boolean> {
  const messageId = namespacedMessageId(connectionId, orderMessageId(orderId));
  return (
    (await tx.event.count({ where: { messageId } })) + (await tx.order.count({ where: { externalId: orderId } })) > 0
  );
}

/**
 * Whether the checkout already became an order; if it arrives after its order, it would otherwise look abandoned. Only
 * orders still in the delivery log are searched.
 */
async function isCheckoutCompleted({ tx }: TenantScope, connectionId: string, checkoutId: string): Promise<boolean> {
  const orders = await tx.$queryRaw<unknown[]>`
    SELECT 1 FROM deliveries d JOIN events e ON e.id = d."eventId"
    WHERE d."connectionId" = ${connectionId}::uuid AND e.name = ${PURCHASE_EVENT}
      AND e.payload #>> '{properties,checkout_id}' = ${checkoutId} LIMIT 1`;
  return orders.length > 0;
}

export async function ingestStoreWebhook(
  scope: TenantScope,
  store: StoreConnection,
  { summary, events }: ParsedDelivery,
): Promise<StoreDeliveryResult> {
  const [first] = events;
  if (!first) return { outcome: "ignored", reason: summary };
  if (
    first.event === CHECKOUT_EVENT &&
    (await isCheckoutCompleted(scope, store.id, first.properties?.checkout_id ?? ""))
  )
    return { outcome: "ignored", reason: "This checkout has already become a paid order." };

  const payloads = events.map((event) => ({ ...event, messageId: namespacedMessageId(store.id, event.messageId) }));
  // The JSON round trip removes undefined values.
  const plain = JSON.parse(JSON.stringify(payloads)) as unknown[];
  const { rejected, ids } = await ingestEvents(scope, plain, store.type);
  const [rejection] = rejected;
  if (rejection)
    return { outcome: "unreadable", reason: `${summary} ${rejection.reason}`, eventId: ids[rejection.index] };

  const stored = await scope.tx.event.findMany({
    where: { messageId: { in: payloads.map(({ messageId }) => messageId) } },
    select: { id: true, name: true, historic: true, source: true, occurredAt: true },
    orderBy: { seq: "asc" },
  });
  const fresh = stored.find(({ id }) => ids.includes(id));
  if (!fresh) return { outcome: "repeat", reason: `${summary} This had arrived before.`, eventId: stored.at(-1)?.id };

  if (first.consent?.email === "unsubscribed") await recordOptOut(scope, plain[ids.indexOf(fresh.id)], fresh);

  const notes = [summary];
  const isReversal = first.event === REFUND_EVENT || first.event === CANCEL_EVENT;
  if (isReversal && !(await isKnownOrder(scope, store.id, String(first.properties?.order_id))))
    notes.push("That order is not recorded here; this will apply if it arrives.");
  if (fresh.historic && fresh.name)
    notes.push(`It is over ${HISTORY_AFTER_DAYS} days old, so it is kept as history and starts no flow.`);
  return { outcome: "accepted", reason: notes.join(" "), eventId: fresh.id };
}
