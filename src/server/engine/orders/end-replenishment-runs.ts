import { endedByReorder } from "@/flow/orders/order-endings";
import { loadPastOrders } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { exitRuns } from "../runs/control-runs";
import { openRun } from "../runs/sealed-runs";
import type { StoredRun } from "../runs/stored-run";

/** Ends these contacts' replenishment runs for products that they have now bought again. */
export async function endReplenishmentRuns(scope: TenantScope, contactIds: string[]): Promise<void> {
  if (contactIds.length === 0) return;
  const runs = await scope.tx.$queryRaw<
    (Pick<StoredRun, "id" | "trigger" | "context" | "sealed"> & { contactId: string })[]
  >`
    SELECT id, "contactId", trigger, context, sealed FROM runs r
    WHERE "contactId" = ANY(${contactIds}::uuid[]) AND context -> 'replenishing' IS NOT NULL
      AND (status IN ('running', 'waiting', 'failed')
        OR EXISTS (SELECT FROM messages WHERE "runId" = r.id AND status IN ('queued', 'held')))`;
  if (runs.length === 0) return;
  const orders = await loadPastOrders(scope, [...new Set(runs.map((run) => run.contactId))], true);
  const endings = new Map<string, string>();
  for (const run of runs) {
    const reason = endedByReorder(openRun(scope, run), orders.get(run.contactId) ?? []);
    if (reason) endings.set(run.id, reason);
  }
  await exitRuns(scope, endings);
}
