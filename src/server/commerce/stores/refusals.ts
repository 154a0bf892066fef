import { raiseNotice } from "@/server/tenancy";
import { scheduleChore } from "@/server/platform";
import type { Delivery, TenantScope } from "@/server/platform/db";
import type { StoreConnection } from "./find-store";
import { STORES } from "./find-store";

/** One or two may be a stray request. WooCommerce gives up after seven. */
const REFUSALS_TO_TELL = 3;
/** Anyone can cause a refusal, so this also bounds how often they can have the store called. */
const MEND_AFTER_MS = 60_000;

export function lastSignedDelivery({ tx }: TenantScope, connectionId: string): Promise<Delivery | null> {
  return tx.delivery.findFirst({
    where: { connectionId, outcome: { notIn: ["ping", "untrusted"] }, topic: { not: SYNC_TOPIC } },
    orderBy: { id: "desc" },
  });
}

/** The topic of the log's lines about what was read from the store's API. */
export const SYNC_TOPIC = "sync";

/** How many deliveries were refused after another, and after a time. */
export function countRefusals(
  { tx }: TenantScope,
  connectionId: string,
  { after, since }: { after?: Delivery | null; since?: Date },
): Promise<number> {
  return tx.delivery.count({
    where: { connectionId, outcome: "untrusted", id: after ? { gt: after.id } : undefined, receivedAt: { gte: since } },
  });
}

/** A store with an API has its webhooks mended. For any other, the managers are told. */
export async function reactToRefusal(scope: TenantScope, store: StoreConnection, isLinked: boolean): Promise<void> {
  if (isLinked) return scheduleChore(scope, "sync-store", new Date(scope.now.getTime() + MEND_AFTER_MS), store.id);
  const after = await lastSignedDelivery(scope, store.id);
  if ((await countRefusals(scope, store.id, { after })) < REFUSALS_TO_TELL) return;
  await raiseNotice(scope, {
    key: `store-refusals:${store.id}:${after?.id ?? "first"}`,
    role: "manager",
    title: `Orders from “${store.name}” are being refused`,
    body: `Its webhooks are signed with another secret than the one saved here. ${STORES[store.type].guide.afterRefusals}`,
    path: `/stores/${store.id}`,
  });
}
