import type { TenantScope } from "@/server/platform/db";
import { openStore } from "../stores/links/store-link";

/** The stores that can make an offer's codes. */
export async function listCodeMakers(
  scope: TenantScope,
): Promise<{ items: { id: string; name: string; currency: string }[] }> {
  const items = [];
  for (const { id } of await scope.tx.storeLink.findMany({ select: { id: true }, orderBy: { id: "asc" } })) {
    const store = await openStore(scope, id);
    if (store?.shop?.canMakeCodes) items.push({ id, name: store.name, currency: store.shop.currency });
  }
  return { items };
}
