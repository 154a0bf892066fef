import type { Scope } from "@/server/db/scope";

export const CHORE_NAMES = [
  "send-digests",
  "watch-usage",
  "convert-fields",
  "rotate-keys",
  "apply-retention",
  "run-backtests",
  "prune-refusals",
] as const;

export type ChoreName = (typeof CHORE_NAMES)[number];

/** Has the chore done at this time, unless it is due sooner. One that is under way is done again afterwards. */
export async function scheduleChore(scope: Scope, name: ChoreName, at: Date = scope.now, subject = ""): Promise<void> {
  // The read spares a busy tenant's transactions from queueing on one row.
  const changed = await scope.tx.$executeRaw`
    INSERT INTO chores (name, subject, "dueAt") SELECT ${name}, ${subject}, ${at}::timestamptz
    WHERE NOT EXISTS (SELECT FROM chores WHERE name = ${name} AND subject = ${subject} AND "dueAt" <= ${at} AND "dueAt" > ${scope.now})
    ON CONFLICT ("tenantId", name, subject) DO UPDATE SET "dueAt" = least(chores."dueAt", excluded."dueAt")`;
  if (changed) scope.wake({ job: "do-chores" });
}
