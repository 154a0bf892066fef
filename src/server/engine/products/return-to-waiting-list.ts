import { PRODUCT_EVENTS } from "@/flow/facts";
import type { TenantScope } from "@/server/platform/db";

/** Puts back at the head of the list the people of these runs, if their product sold out again before they were told. */
export async function returnToWaitingList({ tx }: TenantScope, runIds: string[]): Promise<void> {
  if (runIds.length === 0) return;
  await tx.$executeRaw`
    INSERT INTO product_waits (id, sku, "contactId", "askedAt", "wasSoldOut")
    SELECT gen_random_uuid(), c.sku, r."contactId", least(r."startedAt", (SELECT min("askedAt") - interval '1 ms' FROM product_waits WHERE sku = c.sku)), true
    FROM runs r JOIN catalogue c ON c.sku = r.trigger #>> '{event,properties,sku}'
    WHERE r.id = ANY(${runIds}::uuid[]) AND r.trigger #>> '{event,name}' = ${PRODUCT_EVENTS.back} AND NOT c."inStock"
      AND NOT EXISTS (SELECT FROM messages WHERE "runId" = r.id AND status = 'sent')
      AND NOT EXISTS (SELECT FROM product_waits WHERE "contactId" = r."contactId" AND sku = c.sku)`;
}
