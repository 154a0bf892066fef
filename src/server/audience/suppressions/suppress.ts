import { v7 as newId } from "uuid";
import { insertRows, type TenantScope } from "@/server/platform/db";
import { erasedAmong } from "../consent/erasures";
import { recordComplaints } from "./complaints";

export const SUPPRESSION_CAUSES = ["bounce", "complaint", "stop", "manual"] as const;
export type SuppressionCause = (typeof SUPPRESSION_CAUSES)[number];

/** Keeps the first cause, except that any other cause replaces `stop`, so that a later START cannot lift it. */
const ON_CONFLICT = `ON CONFLICT ("tenantId", address) DO UPDATE SET cause = excluded.cause, detail = excluded.detail
  WHERE suppressions.cause = 'stop' AND excluded.cause <> 'stop'`;

/**
 * Returns how many addresses were newly suppressed, counting those whose `stop` cause was replaced. `recipientId` is the
 * contact whose message led to it.
 */
export async function suppress(
  scope: TenantScope,
  addresses: string[],
  cause: SuppressionCause,
  detail?: string,
  recipientId?: string | null,
): Promise<number> {
  const { tx, now } = scope;
  // Erased addresses are already suppressed by hash. A late bounce or complaint must not store the address again.
  const erased = await erasedAmong(scope, cause === "manual" ? [] : addresses);
  const rows = [...new Set(addresses)]
    .filter((address) => !erased.has(address))
    .sort()
    .map((address) => ({ id: newId(), address, cause, detail: detail || null, createdAt: now }));
  if (cause === "complaint")
    await recordComplaints(
      scope,
      rows.map(({ address }) => address),
      recipientId,
    );
  return insertRows(tx, "suppressions", rows, ON_CONFLICT);
}
