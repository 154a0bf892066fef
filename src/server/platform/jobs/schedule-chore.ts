import type { TenantScope } from "../db/tenant-scope";

export type ChoreName =
  | "send-digests"
  | "watch-usage"
  | "convert-fields"
  | "rotate-keys"
  | "apply-retention"
  | "run-backtests"
  | "prune-refusals"
  | "merge-duplicates"
  | "check-channels"
  | "sync-store"
  | "regroup-buyers"
  | "announce-products"
  | "make-coupon-codes";

/** Schedules the chore for `at`, unless it is already due sooner. If it is running now, it runs again afterwards. */
export async function scheduleChore(
  scope: TenantScope,
  name: ChoreName,
  at: Date = scope.now,
  subject = "",
): Promise<void> {
  // NOT EXISTS skips needless writes, so that a busy tenant's transactions do not all wait for this row's lock.
  const changed = await scope.tx.$executeRaw`
    INSERT INTO chores (name, subject, "dueAt") SELECT ${name}, ${subject}, ${at}::timestamptz
    WHERE NOT EXISTS (SELECT FROM chores WHERE name = ${name} AND subject = ${subject} AND "dueAt" <= ${at} AND "dueAt" > ${scope.now})
    ON CONFLICT ("tenantId", name, subject) DO UPDATE SET "dueAt" = least(chores."dueAt", excluded."dueAt")`;
  if (changed) scope.wake({ job: "do-chores" });
}
