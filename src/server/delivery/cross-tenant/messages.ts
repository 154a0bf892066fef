import type { App } from "@/server/platform";

/** Finds the tenant that owns a message, for a webhook event from the platform's provider account. */
export async function tenantOfMessage(
  app: App,
  { messageId, providerId }: { messageId?: string; providerId: string },
): Promise<string | undefined> {
  // The primary key starts with tenantId, so listing the tenants lets the lookup use it instead of scanning messages.
  const [row] = await app.db.unscoped.$queryRaw<{ tenantId: string }[]>`
    SELECT "tenantId" FROM messages WHERE "providerId" = ${providerId} AND ${messageId ?? null}::uuid IS NULL
    UNION ALL SELECT "tenantId" FROM message_history WHERE "tenantId" = ANY(ARRAY(SELECT id FROM tenants)) AND id = ${messageId ?? null}::uuid
    LIMIT 1`;
  return row?.tenantId;
}
