import type { App } from "../app";
import type { Key, Tenant } from "../db/generated/client";

export function insertTenant(
  app: App,
  tenant: Pick<Tenant, "name" | "timezone" | "currency" | "requireApproval"> & { demo?: boolean; country?: string },
): Promise<Tenant> {
  return app.db.unscoped.tenant.create({ data: { ...tenant, createdAt: app.clock.now() } });
}

export async function findKeyByHash(
  app: App,
  hash: string,
): Promise<Pick<Key, "tenantId" | "kind" | "name"> | undefined> {
  const [key] = await app.db.unscoped.$queryRaw<Key[]>`
    SELECT "tenantId", kind, name FROM keys WHERE hash = ${hash} AND "revokedAt" IS NULL`;
  return key;
}
