import type { JsonObject } from "@/flow/json";
import { AlteredValue, openVault, STORE_CREDENTIALS } from "@/server/platform";
import type { StoreLink, TenantScope } from "@/server/platform/db";
import { createEgress } from "@/server/tenancy";
import { STORES, type StoreConnection } from "../find-store";
import type { ShopFacts, StoreAccess, StoreApi, StoreCredentials } from "../store-api";
import { syncOf } from "./sync-state";

const contextOf = (id: string) => ({ recordId: id, field: STORE_CREDENTIALS.field });

export async function sealCredentials(scope: TenantScope, id: string, credentials: StoreCredentials): Promise<string> {
  return (await openVault(scope)).seal(contextOf(id), JSON.stringify(credentials));
}

/** Undefined if the store has yet to hand them over, or they were lost with their master key. */
export async function readCredentials(scope: TenantScope, link: StoreLink): Promise<StoreCredentials | undefined> {
  if (!link.sealedSecret) return undefined;
  try {
    return JSON.parse(
      (await openVault(scope)).open(contextOf(link.id), link.sealedSecret).toString(),
    ) as StoreCredentials;
  } catch (error) {
    if (error instanceof AlteredValue) return undefined;
    throw error;
  }
}

export function accessTo(
  { app }: Pick<TenantScope, "app">,
  store: Pick<StoreAccess, "connectionId" | "address" | "credentials" | "settings">,
): StoreAccess {
  return { ...store, egress: createEgress(app, new AbortController().signal), now: () => app.clock.now() };
}

export interface OpenStore {
  api: StoreApi;
  access: StoreAccess;
  /** Null until its permissions have been checked. */
  shop: ShopFacts | null;
  name: string;
  type: StoreConnection["type"];
  link: StoreLink;
}

/** A store's API, ready to call once the transaction has ended. Undefined if it has no usable credentials. */
export async function openStore(scope: TenantScope, id: string): Promise<OpenStore | undefined> {
  const row = await scope.tx.storeLink.findFirst({ where: { id }, include: { connection: true } });
  if (!row) return undefined;
  const { connection, ...link } = row;
  const { type, name, settings } = connection as StoreConnection;
  const [{ api }, credentials] = [STORES[type], await readCredentials(scope, link)];
  if (!api || !credentials) return undefined;
  const access = accessTo(scope, {
    connectionId: id,
    address: link.address,
    credentials,
    settings: settings as JsonObject,
  });
  return { api, access, shop: syncOf(link).shop, name, type, link };
}
