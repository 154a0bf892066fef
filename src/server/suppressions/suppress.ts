import { v7 as newId } from "uuid";
import { insertRows } from "../db/bulk";
import type { Scope } from "../db/scope";
import { erasedAmong } from "../privacy/erasures";

export const CAUSES = ["bounce", "complaint", "stop", "manual"] as const;
export type Cause = (typeof CAUSES)[number];

/** The first cause stands, except that `stop` gives way: START lifts it, and must lift nothing else. */
const ON_CONFLICT = `ON CONFLICT ("tenantId", address) DO UPDATE SET cause = excluded.cause, detail = excluded.detail
  WHERE suppressions.cause = 'stop' AND excluded.cause <> 'stop'`;

/** Returns how many of the addresses were not yet suppressed for good. */
export async function suppress(scope: Scope, addresses: string[], cause: Cause, detail?: string): Promise<number> {
  const { tx, now } = scope;
  // An erased address is suppressed by its hash, and a provider's late word must not store it again.
  const erased = await erasedAmong(scope, cause === "manual" ? [] : addresses);
  const rows = [...new Set(addresses)]
    .filter((address) => !erased.has(address))
    .sort()
    .map((address) => ({ id: newId(), address, cause, detail: detail || null, createdAt: now }));
  return insertRows(tx, "suppressions", rows, ON_CONFLICT);
}
