import { PURCHASE_EVENT } from "@/flow/facts";
import { pluralise } from "@/flow/format-text";
import type { TenantScope } from "@/server/platform/db";
import { retentionCutoff, retentionOf } from "@/server/tenancy";
import { ORDER_OF_EVENT } from "./explain-events";
import { occasion, type Occasion } from "./flow-explanation";

/**
 * Explains a contact's latest orders that have no event and no run of the flow. Orders do not record their source, so
 * this infers whether they were imported or retention removed the event.
 */
export async function explainOrdersWithoutEvent(
  { tx, tenant, now }: TenantScope,
  { contactId, flowId, orderId }: { contactId: string; flowId: string; orderId?: string },
  limit: number,
): Promise<Occasion[]> {
  const orders = await tx.$queryRaw<{ orderId: string; at: Date }[]>`
    SELECT "externalId" AS "orderId", "orderedAt" AS at FROM orders
    WHERE "contactId" = ${contactId}::uuid AND "externalId" = coalesce(${orderId ?? null}, "externalId") AND "externalId" NOT IN (
      SELECT id FROM (
        SELECT ${ORDER_OF_EVENT} AS id FROM events e WHERE "contactId" = ${contactId}::uuid AND name = ${PURCHASE_EVENT}
        UNION ALL SELECT "orderId" FROM run_history WHERE "contactId" = ${contactId}::uuid AND "flowId" = ${flowId}::uuid
      ) known WHERE id IS NOT NULL)
    ORDER BY "orderedAt" DESC LIMIT ${limit}`;
  if (orders.length === 0) return [];
  const { eventDays } = retentionOf(tenant);
  const hasImported = !!(await tx.import.findFirst({ where: { kind: "orders" }, select: { id: true } }));
  const after = eventDays ? ` after ${pluralise(eventDays, "day")}` : "";
  const removal = `retention removed the order’s event${after}, and the reason with it`;
  return orders.map((order) => {
    if (hasImported && !(eventDays && order.at < retentionCutoff(now, eventDays))) {
      const text = "Did not enter: the order was imported, and imported orders start no flow.";
      return occasion({ ...order, code: "imported", text });
    }
    const text = hasImported
      ? `Did not enter. Either the order was imported, which starts no flow, or ${removal}.`
      : `Did not enter. Why is no longer known: ${removal}.`;
    return occasion({ ...order, code: "removed", text });
  });
}
