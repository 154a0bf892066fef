import type { App } from "../app";
import type { DataKey } from "../db/generated/client";

// Keys are written outside the caller's transaction, so that a key in use is never one that was rolled back.

export function findDataKeys(app: App, tenantId: string): Promise<DataKey[]> {
  return app.db.unscoped.dataKey.findMany({ where: { tenantId } });
}

export async function insertDataKey(app: App, key: Omit<DataKey, "createdAt">): Promise<void> {
  await app.db.unscoped.dataKey.createMany({ data: { ...key, createdAt: app.clock.now() }, skipDuplicates: true });
}
