import { endedByRefund } from "@/flow/orders/order-endings";
import { type LineRefund, refundedLines } from "@/flow/orders/refunded-lines";
import { type TenantScope, updateRows } from "@/server/platform/db";
import { exitRuns } from "../runs/control-runs";
import { openRun, runContentColumns } from "../runs/sealed-runs";
import type { StoredRun } from "../runs/stored-run";

/**
 * Records the refunded lines on one order's runs, and ends any run whose items are all refunded. Finished runs are
 * updated too, because they may have messages that are unsent or will be re-rendered.
 */
export async function refundLines(scope: TenantScope, runIds: string[], refunds: LineRefund[]): Promise<void> {
  const stored = await scope.tx.$queryRaw<Pick<StoredRun, "id" | "trigger" | "context" | "sealed">[]>`
    SELECT id, trigger, context, sealed FROM runs WHERE id = ANY(${runIds}::uuid[]) FOR NO KEY UPDATE`;
  const opened = stored.map((run) => openRun(scope, run));
  // Retention may have removed an ended run's copy of the lines.
  const items = opened.map(({ trigger }) => trigger.order?.items ?? []).find(({ length }) => length > 0) ?? [];
  const refunded = refundedLines(items, refunds);
  const runs = opened.map(({ id, trigger, context }) => ({ id, trigger, context: { ...context, refunded } }));
  await updateRows(
    scope.tx,
    "runs",
    runs.map((run) => ({ id: run.id, ...runContentColumns(scope, run.id, run) })),
  );
  const endings = new Map<string, string>();
  for (const run of runs) {
    const reason = endedByRefund(run);
    if (reason) endings.set(run.id, reason);
  }
  await exitRuns(scope, endings);
}
