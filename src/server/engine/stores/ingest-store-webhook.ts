import { HISTORY_AFTER_DAYS, PURCHASE_EVENT } from "@/flow/facts";
import { formatList } from "@/flow/format-text";
import {
  type ParsedDelivery,
  saveWebhookProducts,
  type StoreConnection,
  type StoreDeliveryResult,
} from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { ingestStoreNews, isKnownOrder } from "./ingest-store-news";

/** Stores what a webhook told, and says for the log what became of it. */
export async function ingestStoreWebhook(
  scope: TenantScope,
  store: StoreConnection,
  { summary, ...news }: ParsedDelivery,
): Promise<StoreDeliveryResult> {
  const changedProducts = await saveWebhookProducts(scope, store.id, news);
  const results = await ingestStoreNews(scope, store, news);
  const rejection = results.find((result) => result.rejection)?.rejection;
  if (rejection) return { outcome: "unreadable", reason: `${summary} ${rejection.reason}`, eventId: rejection.eventId };

  const notes = [summary, ...results.flatMap(({ note }) => note ?? [])];
  const events = results.flatMap((result) => result.events);
  const fresh = events.filter(({ isNew }) => isNew);
  const main = fresh.find(({ event }) => event === PURCHASE_EVENT) ?? fresh[0];
  if (!main) {
    if (changedProducts || news.regroupsProducts) return { outcome: "accepted", reason: summary };
    const isRepeat = changedProducts === 0 || results.some((result) => !result.note || result.events.length > 0);
    if (!isRepeat) return { outcome: "ignored", reason: notes.join(" ") };
    const earlier =
      events[0] &&
      (await scope.tx.event.findFirst({ where: { messageId: events[0].messageId }, select: { id: true } }));
    return {
      outcome: "repeat",
      reason: `${summary} This had arrived before, or something newer has.`,
      eventId: earlier?.id,
    };
  }

  const names = [...new Set(fresh.flatMap(({ event }) => event ?? []))];
  if (names.length > 0)
    notes.splice(
      1,
      0,
      `It became ${formatList(
        names.map((name) => `“${name}”`),
        "and",
      )}.`,
    );
  const orderId = news.refunds?.[0]?.orderId;
  if (orderId && !(await isKnownOrder(scope, store.id, orderId)))
    notes.push("That order is not recorded here; this will apply if it arrives.");
  if (main.isHistory && main.event)
    notes.push(`It is over ${HISTORY_AFTER_DAYS} days old, so it is kept as history and starts no flow.`);
  return { outcome: "accepted", reason: notes.join(" "), eventId: main.id };
}
