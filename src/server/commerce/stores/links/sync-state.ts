import type { JsonObject } from "@/flow/json";
import type { StoreLink, TenantScope } from "@/server/platform/db";
import { type ShopFacts, STORE_RESOURCES, type StoreResource } from "../store-api";

export const SYNC_STAGES = [...STORE_RESOURCES, "opt-outs"] as const;

/** The column `store_links.sync`. Times are ISO 8601. */
export interface SyncState {
  /** Counts the steps that were stored, so that a step which ran twice is stored once. */
  step: number;
  shop: ShopFacts | null;
  /** When the permissions and webhooks were last looked at. */
  checkedAt: string | null;
  /** When the last finished pass began. Null until the history is in. */
  readUpTo: string | null;
  finishedAt: string | null;
  /** When the last whole reading of the catalogue began. */
  catalogueAt: string | null;
  pass: {
    startedAt: string;
    readsCatalogue: boolean;
    stage: (typeof SYNC_STAGES)[number];
    cursor: JsonObject | null;
  } | null;
  /** How much of the history has been read, and of how much if the store says. */
  counts: Partial<Record<StoreResource, { read: number; total: number | null }>>;
  problem: { message: string; isTransient: boolean; since: string; failures: number } | null;
}

export const NEW_SYNC: SyncState = {
  ...{ step: 0, shop: null, checkedAt: null, readUpTo: null, finishedAt: null, catalogueAt: null },
  ...{ pass: null, counts: {}, problem: null },
};

export const syncOf = (link: Pick<StoreLink, "sync">): SyncState => link.sync as unknown as SyncState;

/** Locks a store's link, and returns its state as it now is. Undefined if it has none. */
export async function lockSync({ tx }: TenantScope, id: string): Promise<SyncState | undefined> {
  const [link] = await tx.$queryRaw<StoreLink[]>`SELECT sync FROM store_links WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  return link && syncOf(link);
}
