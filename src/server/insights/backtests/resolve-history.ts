import type { HistoryEntry } from "@/flow/backtest/setup";
import { PRODUCT_EVENTS } from "@/flow/facts";
import { itemsInTrigger } from "@/flow/orders/catalogue";
import { loadCatalogue } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";

/** Resolves the entries' items against today's catalogue, in place. It keeps no past, but for what events tell of it. */
export async function resolveHistory(scope: TenantScope, entries: HistoryEntry[]): Promise<void> {
  if (!scope.tenant.hasCatalogue) return;
  const catalogue = await loadCatalogue(scope, () =>
    entries.flatMap((entry) => [...itemsInTrigger(entry), ...(entry.change?.content.items ?? [])]),
  );
  for (const entry of entries) {
    const { event, change } = entry;
    const { order, product, event: resolved } = catalogue.trigger({ event, order: entry.order });
    Object.assign(entry, { order, product, event: event && { ...event, ...resolved } });
    if (change?.content.items) change.content.items = catalogue.items(change.content.items);
    const { price } = event?.properties ?? {};
    if (product && Object.values<unknown>(PRODUCT_EVENTS).includes(event?.name))
      entry.product = { ...product, inStock: true, price: typeof price === "number" ? price : product.price };
  }
}
