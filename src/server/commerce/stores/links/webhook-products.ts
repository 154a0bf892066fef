import { scheduleChore } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { saveStoreProducts } from "../../catalogue/save-store-products";
import type { ParsedDelivery } from "../store";
import { syncOf } from "./sync-state";

/** Long enough for a bulk edit's webhooks to share one reading. */
const READ_AFTER_MS = 30_000;

/** Returns how many products a webhook changed, or undefined if it told of none. */
export async function saveWebhookProducts(
  scope: TenantScope,
  storeId: string,
  { products, removedProducts: removed, regroupsProducts }: Omit<ParsedDelivery, "summary">,
): Promise<number | undefined> {
  if (!products?.length && !removed && !regroupsProducts) return undefined;
  const { tx, tenant, now } = scope;
  const link = await tx.storeLink.findFirst({ where: { id: storeId } });
  if (link && regroupsProducts) await tx.storeLink.updateMany({ where: { id: storeId }, data: { regroupedAt: now } });
  const currency = (link && syncOf(link).shop?.currency) ?? tenant.currency;
  const changed = await saveStoreProducts(scope, { storeId, currency, products, removed, keepsCategories: !!link });
  if (link) await scheduleChore(scope, "sync-store", new Date(now.getTime() + READ_AFTER_MS), storeId);
  return changed;
}
