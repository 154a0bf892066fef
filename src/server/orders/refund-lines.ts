import { endedByRefund } from "@/flow/orders/order-endings";
import { type LineRefund, refundedLines } from "@/flow/orders/refunded-lines";
import { updateRows } from "../db/bulk";
import type { Scope } from "../db/scope";
import { openRun, storedRun } from "../encryption/sealed-runs";
import { endRuns } from "../runs/control-runs";
import type { StoredRun } from "../runs/stored-run";

/**
 * Tells one order's runs which of its lines are refunded, and ends those that are about nothing else. Runs that are
 * over are told too, since they may have messages that are unsent or will be rendered again.
 */
export async function refundLines(scope: Scope, runIds: string[], refunds: LineRefund[]): Promise<void> {
  const stored = await scope.tx.$queryRaw<Pick<StoredRun, "id" | "trigger" | "context" | "sealed">[]>`
    SELECT id, trigger, context, sealed FROM runs WHERE id = ANY(${runIds}::uuid[]) FOR NO KEY UPDATE`;
  const runs = stored
    .map((run) => openRun(scope, run))
    .map(({ id, trigger, context }) => ({
      id,
      trigger,
      context: { ...context, refunded: refundedLines(trigger.order?.items ?? [], refunds) },
    }));
  await updateRows(
    scope.tx,
    "runs",
    runs.map((run) => ({ id: run.id, ...storedRun(scope, run.id, run) })),
  );
  for (const run of runs) {
    const reason = endedByRefund(run);
    if (reason) await endRuns(scope, { runId: run.id }, "exited", reason);
  }
}
