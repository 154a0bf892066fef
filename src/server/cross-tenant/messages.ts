import type { App } from "../app";

/** Whose message an event from the platform's provider account is about. */
export async function tenantOfMessage(
  app: App,
  { messageId, providerId }: { messageId?: string; providerId: string },
): Promise<string | undefined> {
  // The primary key starts with the tenant, so going through the tenants avoids reading every message.
  const [row] = await app.db.unscoped.$queryRaw<{ tenantId: string }[]>`
    SELECT "tenantId" FROM messages WHERE "providerId" = ${providerId} AND ${messageId ?? null}::uuid IS NULL
    UNION ALL SELECT "tenantId" FROM messages WHERE "tenantId" = ANY(ARRAY(SELECT id FROM tenants)) AND id = ${messageId ?? null}::uuid
    LIMIT 1`;
  return row?.tenantId;
}
