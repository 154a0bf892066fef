import { UNIT_MS } from "@/flow/time";
import { Prisma, type TenantScope } from "@/server/platform/db";
import { changeWaiting, makeDue, withIds } from "./waiting-messages";

/** New codes bring held messages back sooner. This also lets those go that no longer need a code. */
const RECHECK_MS = UNIT_MS.hours;

export async function holdForCoupon(scope: TenantScope, messages: { id: string }[], key: string): Promise<void> {
  await changeWaiting(scope, withIds(messages), {
    status: "held",
    reason: { code: "coupon", key },
    also: Prisma.sql`hold = 'coupon'`,
    dueAt: new Date(scope.now.getTime() + RECHECK_MS),
  });
}

/** How many messages wait for a code, by their coupon's key. */
export async function countCouponHolds({ tx }: TenantScope, flowId?: string): Promise<Map<string, number>> {
  const rows = await tx.$queryRaw<{ key: string; count: number }[]>`
    SELECT "reasonValues" ->> 'key' AS key, count(*)::int FROM messages
    WHERE hold = 'coupon' AND status = 'held' AND "flowId" = coalesce(${flowId ?? null}::uuid, "flowId") GROUP BY 1 ORDER BY 1`;
  return new Map(rows.map(({ key, count }) => [key, count]));
}

/** Has delivery look now at the oldest messages that wait for this coupon, as many as there are codes for. */
export async function retryCouponHolds(scope: TenantScope, key: string, codes: number): Promise<void> {
  await makeDue(
    scope,
    Prisma.sql`
      SELECT o.id FROM outbox o JOIN messages m ON m.id = o.id
      WHERE hold = 'coupon' AND status = 'held' AND "reasonValues" ->> 'key' = ${key}
        AND o."flowId" IN (SELECT id FROM flows WHERE "pausedAt" IS NULL)
      ORDER BY o.id LIMIT ${codes}::int FOR NO KEY UPDATE OF o SKIP LOCKED`,
  );
}
