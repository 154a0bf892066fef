import { PRODUCT_EVENTS } from "@/flow/facts";
import { UNIT_MS } from "@/flow/time";
import type { Product, ProductWait, TenantScope } from "@/server/platform/db";
import { loadLiveFlows } from "../flows/load-programs";
import { emitProductEvents } from "./product-events";

/** About one in five who are told will buy, so this many are told for each unit, and again each hour while it lasts. */
const PEOPLE_PER_UNIT = 5;
const MOST_AT_ONCE = 1_000;
const PRODUCTS_AT_ONCE = 10;

/** Tells the next of those who wait for products that are back, first come first served. Returns when to go on. */
export async function announceRestocks(scope: TenantScope): Promise<Date | null> {
  const { tx, now } = scope;
  // Until a flow would tell them, people stay on the list.
  const isHeard = (await loadLiveFlows(scope)).some(
    ({ paused, program }) =>
      !paused && program.triggers.some(({ spec }) => spec.on === "event" && spec.name === PRODUCT_EVENTS.back),
  );
  if (!isHeard) return null;
  const back = await tx.$queryRaw<Pick<Product, "sku" | "name" | "stock" | "announceAt">[]>`
    SELECT c.sku, c.name, c.stock, p."announceAt" FROM catalogue c JOIN products p USING (sku)
    WHERE c."inStock" AND c.sku IN (SELECT sku FROM product_waits WHERE "wasSoldOut")
    ORDER BY p."announceAt" NULLS FIRST LIMIT ${PRODUCTS_AT_ONCE}`;
  const due = back.filter(({ announceAt }) => !announceAt || announceAt <= now);
  for (const { sku, name, stock } of due) {
    const room = Math.min(MOST_AT_ONCE, stock && stock > 0 ? stock * PEOPLE_PER_UNIT : MOST_AT_ONCE);
    const told = await tx.$queryRaw<Pick<ProductWait, "id" | "contactId">[]>`
      DELETE FROM product_waits WHERE sku = ${sku} AND "contactId" IN (
        SELECT "contactId" FROM product_waits WHERE sku = ${sku} AND "wasSoldOut" ORDER BY "askedAt", id LIMIT ${room})
      RETURNING id, "contactId"`;
    // Contacts who were merged may each have asked.
    const people = new Map(told.map(({ id, contactId }) => [contactId, id]));
    const events = [...people].map(([contactId, id]) => ({
      contactId,
      messageId: `back-in-stock:${id}`,
      properties: { sku, name },
    }));
    await emitProductEvents(scope, PRODUCT_EVENTS.back, events);
    // Fewer than there was room for leave nobody waiting, and so hold up no later restock.
    const announceAt = told.length < room ? null : new Date(now.getTime() + UNIT_MS.hours);
    await tx.product.updateMany({ where: { sku }, data: { announceAt } });
  }
  return due.length > 0 ? now : (back[0]?.announceAt ?? null);
}
