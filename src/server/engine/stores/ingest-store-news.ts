import { toEmailAddress } from "@/flow/email-address";
import { erasedAmong } from "@/server/audience";
import { deriveEvents, orderMessageId, type StoreConnection, type StoreEvent, type StoreNews } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { ingestRequests } from "../1-ingest-events";
import { recordOptOut } from "./record-opt-out";

const namespacedMessageId = (connectionId: string, messageId: string): string => `${connectionId}:${messageId}`;

/** True if the order is recorded, or its purchase event has been received but not yet processed. */
export async function isKnownOrder({ tx }: TenantScope, connectionId: string, orderId: string): Promise<boolean> {
  const messageId = namespacedMessageId(connectionId, orderMessageId(orderId));
  return (
    (await tx.event.count({ where: { messageId } })) + (await tx.order.count({ where: { externalId: orderId } })) > 0
  );
}

/** Only a webhook of an order or a checkout shows that an erased person has come back of their own accord. */
async function withoutErased(scope: TenantScope, news: StoreNews, wasRead: boolean): Promise<StoreNews> {
  const { orders = [], checkouts = [], customers = [] } = news;
  const addressOf = ({ buyer }: { buyer: { email?: string; phone?: string } }): string =>
    toEmailAddress(buyer.email) ?? buyer.phone ?? "";
  const erased = await erasedAmong(scope, [...customers, ...(wasRead ? [...orders, ...checkouts] : [])].map(addressOf));
  if (erased.size === 0) return news;
  const kept = <Thing extends Parameters<typeof addressOf>[0]>(things: Thing[]): Thing[] =>
    things.filter((thing) => !erased.has(addressOf(thing)));
  return { ...news, customers: kept(customers), ...(wasRead && { orders: kept(orders), checkouts: kept(checkouts) }) };
}

/** What became of one snapshot. */
export interface Ingested {
  note?: string;
  /** Each with its id, and whether it is new and is history. */
  events: (StoreEvent & { id: string; isNew: boolean; isHistory: boolean })[];
  rejection?: { reason: string; eventId: string };
}

/**
 * Stores the events that a store's snapshots come to. `historyBefore` is given for snapshots that were read, not sent:
 * what happened before it starts no flow.
 */
export async function ingestStoreNews(
  scope: TenantScope,
  store: Pick<StoreConnection, "id" | "type">,
  news: StoreNews,
  historyBefore?: Date,
): Promise<Ingested[]> {
  const { changes, save } = await deriveEvents(scope, store.id, await withoutErased(scope, news, !!historyBefore));
  await save();
  // The JSON round trip removes undefined values.
  const payloads = JSON.parse(
    JSON.stringify(
      changes.map(({ events }) =>
        events.map((event) => ({ ...event, messageId: namespacedMessageId(store.id, event.messageId) })),
      ),
    ),
  ) as StoreEvent[][];
  const receipts = await ingestRequests(scope, payloads, store.type, historyBefore);
  const ids = receipts.flatMap((receipt) => receipt.ids);
  const rows = await scope.tx.$queryRaw<{ id: string; historic: boolean; occurredAt: Date }[]>`
    SELECT id, historic, "occurredAt" FROM events WHERE id = ANY(${ids}::uuid[])`;
  const stored = new Map(rows.map((row) => [row.id, row]));

  const results = receipts.map(({ ids: own, rejected: [rejected] }, index): Ingested => ({
    note: changes[index]?.note,
    events: (payloads[index] ?? []).map((event, place) => {
      const id = own[place] ?? "";
      return { ...event, id, isNew: stored.has(id), isHistory: !!stored.get(id)?.historic };
    }),
    rejection: rejected && { reason: rejected.reason, eventId: own[rejected.index] ?? "" },
  }));
  for (const event of results.flatMap(({ events }) => events)) {
    const row = stored.get(event.id);
    if (row && event.consent?.email === "unsubscribed" && !(historyBefore && row.historic))
      await recordOptOut(scope, event, { source: store.type, occurredAt: row.occurredAt });
  }
  return results;
}
