import type { App } from "@/server/platform";
import { insertRows, inTenant } from "@/server/platform/db";
import type { PartShelf } from "../store-api";

export function partShelf(app: App, tenantId: string, storeId: string): PartShelf {
  return {
    async put(parts) {
      const rows = parts.map((part) => ({ storeId, ...part }));
      await inTenant(app, tenantId, ({ tx }) => insertRows(tx, "store_parts", rows, "ON CONFLICT DO NOTHING"));
    },
    async get(parentIds) {
      const rows = await inTenant(
        app,
        tenantId,
        ({ tx }) => tx.$queryRaw<{ parentId: string; parts: unknown[] }[]>`
          SELECT "parentId", parts FROM unnest(${parentIds}::text[]) AS given ("parentId"), LATERAL (
            SELECT json_agg(value ORDER BY position) AS parts FROM store_parts
            WHERE "storeId" = ${storeId}::uuid AND "parentId" = given."parentId"
          ) found WHERE parts IS NOT NULL`,
      );
      return new Map(rows.map(({ parentId, parts }) => [parentId, parts]));
    },
  };
}
