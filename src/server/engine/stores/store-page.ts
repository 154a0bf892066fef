import { pluralise } from "@/flow/format-text";
import {
  logDelivery,
  type OpenStore,
  removeUnseenProducts,
  saveStoreProducts,
  type StorePage,
  type StoreResource,
  SYNC_TOPIC,
  type SyncState,
} from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { ingestStoreNews } from "./ingest-store-news";

const MAX_LOGGED = 5;

export function logReading(
  scope: TenantScope,
  storeId: string,
  outcome: "accepted" | "unreadable",
  reason: string,
): Promise<void> {
  return logDelivery(scope, storeId, SYNC_TOPIC, { outcome, reason });
}

function countIn(resource: StoreResource, page: StorePage): number {
  return resource === "products"
    ? (page.products?.filter(({ kind }) => kind !== "variant").length ?? 0)
    : (page[resource]?.length ?? 0);
}

/** Stores one page that was read from a store, and returns the new counts of its history. */
export async function storePage(
  scope: TenantScope,
  { link, type, shop }: OpenStore,
  {
    resource,
    page,
    sync,
    pass,
  }: { resource: StoreResource; page: StorePage; sync: SyncState; pass: NonNullable<SyncState["pass"]> },
): Promise<Pick<SyncState, "counts">> {
  const { id: storeId } = link;
  const currency = shop?.currency ?? scope.tenant.currency;
  await saveStoreProducts(scope, { storeId, currency, products: page.products, removed: page.removedProducts });
  const orders = page.orders?.map((order) => ({ ...order, isCurrent: true }));
  const results = await ingestStoreNews(scope, { id: storeId, type }, { ...page, orders }, link.connectedAt);

  const unreadable = [...(page.unreadable ?? []), ...results.flatMap(({ rejection }) => rejection?.reason ?? [])];
  if (unreadable.length > 0)
    await logReading(
      scope,
      storeId,
      "unreadable",
      `${pluralise(unreadable.length, "record")} could not be read. ${unreadable.slice(0, MAX_LOGGED).join(" ")}`,
    );
  const missed = results.filter(({ events }) =>
    events.some(({ event, isNew, isHistory }) => event && isNew && !isHistory),
  );
  if (missed.length > 0)
    await logReading(
      scope,
      storeId,
      "accepted",
      `Filled in ${pluralise(missed.length, "change")} that no webhook had brought.`,
    );
  if (!page.cursor) {
    await scope.tx.storePart.deleteMany({ where: { storeId } });
    if (resource === "products" && pass.readsCatalogue)
      await removeUnseenProducts(scope, storeId, new Date(pass.startedAt));
  }

  if (sync.readUpTo) return { counts: sync.counts };
  const known = sync.counts[resource];
  const read = (known?.read ?? 0) + countIn(resource, page);
  return {
    counts: { ...sync.counts, [resource]: { read, total: page.cursor ? (page.total ?? known?.total ?? null) : read } },
  };
}
