import { v7 as newId } from "uuid";
import { insertRows } from "../db/bulk";
import type { Scope } from "../db/scope";

export const CAUSES = ["bounce", "complaint", "stop", "manual"] as const;
export type Cause = (typeof CAUSES)[number];

/** The first cause stands, except that `stop` gives way: START lifts it, and must lift nothing else. */
const ON_CONFLICT = `ON CONFLICT ("tenantId", address) DO UPDATE SET cause = excluded.cause, detail = excluded.detail
  WHERE suppressions.cause = 'stop' AND excluded.cause <> 'stop'`;

/** Returns how many of the addresses were not yet suppressed for good. */
export function suppress({ tx, now }: Scope, addresses: string[], cause: Cause, detail?: string): Promise<number> {
  const rows = [...new Set(addresses)]
    .sort()
    .map((address) => ({ id: newId(), address, cause, detail: detail || null, createdAt: now }));
  return insertRows(tx, "suppressions", rows, ON_CONFLICT);
}
