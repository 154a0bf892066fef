import type { App } from "@/server/platform";
import { inTenant } from "@/server/platform/db";
import type { OpenStore } from "./store-link";

const AT_ONCE = 20;

/**
 * Tells the store of some opt-outs that it does not have. Returns whether there may be more. One is due while the store
 * says yes for a customer whose no here is the later word, so none is missed or echoed back.
 */
export async function writeOptOuts(app: App, tenantId: string, { api, access, shop }: OpenStore): Promise<boolean> {
  if (!api.writeOptOut || !shop?.canWriteOptOuts) return false;
  const storeId = access.connectionId;
  const due = await inTenant(
    app,
    tenantId,
    ({ tx }) => tx.$queryRaw<{ customerId: string; at: Date }[]>`
      SELECT s."externalId" AS "customerId", no.at FROM (
        SELECT "contactId", max(at) AS at FROM person_refusals WHERE channel = 'email' AND "topicId" IS NULL GROUP BY 1
      ) no JOIN visitors v USING ("contactId")
      JOIN store_states s ON s."externalId" = v."anonymousId" AND s.kind = 'customer' AND s."storeId" = ${storeId}::uuid
      WHERE s.state #>> '{email,state}' = 'subscribed' AND no.at >= coalesce((s.state #>> '{email,at}')::timestamptz, '-infinity')
      LIMIT ${AT_ONCE}`,
  );
  for (const optOut of due) {
    await api.writeOptOut(access, optOut);
    const consent = JSON.stringify({ state: "unsubscribed", at: optOut.at });
    await inTenant(
      app,
      tenantId,
      ({ tx }) => tx.$executeRaw`
        UPDATE store_states SET state = jsonb_set(state, '{email}', ${consent}::jsonb)
        WHERE "externalId" = ${optOut.customerId} AND kind = 'customer' AND "storeId" = ${storeId}::uuid`,
    );
  }
  return due.length === AT_ONCE;
}
