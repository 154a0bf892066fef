import { mergeDuplicates } from "@/server/audience/for-entry";
import { checkChannels } from "@/server/delivery/for-entry";
import { pruneRefusals, runBacktest } from "@/server/insights/for-entry";
import { applyRetention, convertFields, rotateKeys, watchUsage } from "@/server/operations/for-entry";
import { type App, isRowFault, setAside } from "@/server/platform";
import { inTenant, unlessSuspended } from "@/server/platform/db";
import type { ChoreName } from "@/server/platform/for-entry";
import { sendDigests } from "@/server/workspace/for-entry";
import { announceProducts, syncStore, makeCouponCodes } from "@/server/engine/for-entry";
import { regroupBuyers } from "@/server/commerce/for-entry";

/** Does a bounded part of the work. Returns when to run next, or null if finished. May be repeated after a crash. */
type ChoreHandler = (app: App, tenantId: string, subject: string, onWait?: () => void) => Promise<Date | null>;

const CHORES: Record<ChoreName, ChoreHandler> = {
  "send-digests": sendDigests,
  "watch-usage": watchUsage,
  "convert-fields": convertFields,
  "rotate-keys": rotateKeys,
  "apply-retention": applyRetention,
  "run-backtests": runBacktest,
  "prune-refusals": pruneRefusals,
  "merge-duplicates": mergeDuplicates,
  "make-coupon-codes": makeCouponCodes,
  "check-channels": checkChannels,
  "sync-store": syncStore,
  "regroup-buyers": regroupBuyers,
  "announce-products": announceProducts,
};

/** A chore that has not finished within its lease is presumed lost, and becomes due again. */
const LEASE_MS = 30_000;

export async function doChores(app: App, tenantId: string, onWait?: () => void): Promise<number> {
  const [chore] = await unlessSuspended(
    app,
    tenantId,
    [],
    ({ tx, now }) => tx.$queryRaw<{ name: ChoreName; subject: string; leasedUntil: Date }[]>`
      UPDATE chores SET "dueAt" = NULL, "leasedUntil" = ${new Date(now.getTime() + LEASE_MS)} WHERE (name, subject) = (
        SELECT name, subject FROM chores WHERE coalesce("leasedUntil", "dueAt") <= ${now}
        ORDER BY coalesce("leasedUntil", "dueAt") LIMIT 1 FOR UPDATE SKIP LOCKED
      ) RETURNING name, subject, "leasedUntil"`,
  );
  if (!chore) return 0;

  const { name, subject, leasedUntil } = chore;
  const nextAt = await CHORES[name](app, tenantId, subject, onWait).catch(async (error: unknown) => {
    if (!isRowFault(error)) throw error;
    return (await inTenant(app, tenantId, (scope) => setAside(scope, "do-chores", `${name}:${subject}`, error)))
      .retryAt;
  });
  await inTenant(app, tenantId, async ({ tx }) => {
    await tx.$executeRaw`
      UPDATE chores SET "dueAt" = least("dueAt", ${nextAt}::timestamptz), "leasedUntil" = NULL
      WHERE name = ${name} AND subject = ${subject} AND "leasedUntil" = ${leasedUntil}`;
    await tx.chore.deleteMany({ where: { name, subject, dueAt: null, leasedUntil: null } });
  });
  return 1;
}
