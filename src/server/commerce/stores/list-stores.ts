import type { JsonObject } from "@/flow/json";
import { page, type PageInput, type StoreLink } from "@/server/platform/db";
import {
  type ActorScope,
  hasRole,
  readableSecrets,
  STORE_CONNECTION_TYPES,
  STORE_TYPES,
  webhookUrl,
} from "@/server/tenancy";
import { findStore, type StoreConnection, STORES } from "./find-store";
import { syncOf } from "./links/sync-state";
import { countRefusals, lastSignedDelivery } from "./refusals";
import { healthOf } from "./store-health";

function describeLink(link: StoreLink) {
  const { shop, finishedAt, counts, pass } = syncOf(link);
  return {
    address: link.address,
    currency: shop?.currency ?? null,
    canMakeCodes: !!shop?.canMakeCodes,
    connectedAt: link.connectedAt,
    syncedAt: finishedAt ? new Date(finishedAt) : null,
    reading: pass?.stage ?? null,
    counts,
  };
}

async function describe(scope: ActorScope, connection: StoreConnection) {
  const { id, type, name } = connection;
  const store = STORES[type];
  const { secret, apiKey } = await readableSecrets(scope, connection);
  const link = await scope.tx.storeLink.findFirst({ where: { id } });
  const lastDelivery = await lastSignedDelivery(scope, id);
  const mendedAt = link && syncOf(link).checkedAt;
  const refusals = await countRefusals(scope, id, {
    after: lastDelivery,
    since: mendedAt ? new Date(Date.parse(mendedAt) + 1) : undefined,
  });
  return {
    id,
    type,
    name,
    settings: hasRole(scope.actor, "manager") ? (connection.settings as JsonObject) : null,
    webhookUrl: webhookUrl(scope, id),
    topics: store.topics,
    hasSecret: secret !== "",
    hasApiKey: apiKey !== undefined,
    lastDeliveryAt: lastDelivery?.receivedAt ?? null,
    link: link && describeLink(link),
    health: healthOf({ store, link, hasSecret: secret !== "", lastDelivery, refusals, now: scope.now }),
  };
}

export async function getStore(scope: ActorScope, { id }: { id: string }) {
  return describe(scope, await findStore(scope, id));
}

export async function listStores(scope: ActorScope, input: PageInput) {
  const { connection } = scope.tx;
  const where = { type: { in: STORE_TYPES } };
  const stores = await page(
    input,
    () => connection.count({ where }),
    (window) => connection.findMany({ ...window, where: { ...window.where, ...where } }),
  );
  const items = [];
  for (const store of stores.items) items.push(await describe(scope, store as StoreConnection));
  return { ...stores, items };
}

/** How each kind of store is connected. */
export function listStoreTypes({ app }: ActorScope) {
  return STORE_TYPES.map((type) => {
    const { guide, api } = STORES[type];
    // A store hands its keys only to an https address.
    const form = api
      ? { ...api.form, hasApprovalPage: !!api.approval && app.config.appUrl.startsWith("https:") }
      : null;
    const { label, description } = STORE_CONNECTION_TYPES[type];
    return { type, label, description, guide, form };
  });
}
