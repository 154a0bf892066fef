import { scheduleChore } from "@/server/platform";
import { insertRows, type TenantScope } from "@/server/platform/db";
import type { Draw } from "./draw-codes";

/** Stock is looked at this long after codes are given, so that the slices of a large send share one look. */
const RESTOCK_AFTER_MS = 10_000;

/**
 * Binds the drawn codes to their messages for good, and has the stock of each coupon looked at: at once, for one that
 * a message lacked. Call it last in a slice, as the chores' rows stay locked.
 */
export async function grantCodes(scope: TenantScope, flowId: string, draws: Draw[]): Promise<void> {
  const { tx, now } = scope;
  const grants = draws.flatMap((draw) => {
    const { messageId, runId, contactId } = draw.request;
    const codes = draw.outcome === "drawn" ? [...draw.codes.values()] : [];
    return codes.map(({ id: codeId }) => ({ messageId, codeId, runId, contactId }));
  });
  await insertRows(tx, "coupon_grants", grants, "ON CONFLICT DO NOTHING");
  const used = await tx.$queryRaw<{ couponId: string }[]>`
    WITH given AS (
      UPDATE coupon_codes SET "givenAt" = ${now}, "flowId" = ${flowId}::uuid
      WHERE id = ANY(${grants.map(({ codeId }) => codeId)}::uuid[]) AND "givenAt" IS NULL RETURNING "couponId")
    SELECT DISTINCT "couponId" FROM given`;
  const restockAt = new Map(used.map(({ couponId }) => [couponId, new Date(now.getTime() + RESTOCK_AFTER_MS)]));
  for (const draw of draws) if (draw.outcome === "lacking" && draw.couponId) restockAt.set(draw.couponId, now);
  for (const id of [...restockAt.keys()].sort()) await scheduleChore(scope, "make-coupon-codes", restockAt.get(id), id);
}
