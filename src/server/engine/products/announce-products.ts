import { CATALOGUE_LOCK } from "@/server/commerce";
import type { App } from "@/server/platform";
import { ENGINE_LOCK, inTenant, lock } from "@/server/platform/db";
import { announcePriceDrops } from "./announce-price-drops";
import { announceRestocks } from "./announce-restocks";

/** Turns restocks and lower prices into events for the people whom they concern. Returns when to go on. */
export function announceProducts(app: App, tenantId: string): Promise<Date | null> {
  return inTenant(app, tenantId, async (scope) => {
    await lock(scope, ENGINE_LOCK, "shared");
    await lock(scope, CATALOGUE_LOCK);
    const nextRestock = await announceRestocks(scope);
    return (await announcePriceDrops(scope)) ? scope.now : nextRestock;
  });
}
