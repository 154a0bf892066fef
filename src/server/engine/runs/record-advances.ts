import type { PassResult } from "@/flow/interpreter/run-state";
import { outdatedNews } from "@/flow/orders/outdated-news";
import { insertRows, type TenantScope } from "@/server/platform/db";
import { applyIntents } from "../intents/apply-intents";
import { returnToWaitingList } from "../products/return-to-waiting-list";
import type { RunAdvance } from "./run-advance";
import { hiddenError, runContentColumns, sealStep } from "./sealed-runs";
import type { RunIdentity, StoredRun } from "./stored-run";

type RunStateColumns = Pick<
  StoredRun,
  "status" | "nodeId" | "context" | "wakeAt" | "waitingFor" | "signal" | "endedAt"
> & {
  error: PassResult["error"] | null;
};

/** The columns of `runs` that say where the interpreter left a run. */
export function runStateColumns(
  scope: TenantScope,
  run: RunIdentity,
  { status, nodeId, context, error, steps }: PassResult,
): RunStateColumns {
  const { wait } = context;
  const wakeAt = wait?.until ? new Date(wait.until) : null;
  return {
    status,
    nodeId,
    context,
    wakeAt,
    waitingFor: wait?.kind ?? null,
    signal: null,
    error: error ? (steps.at(-1)?.secret ? hiddenError(error) : error) : null,
    endedAt: wait ? null : scope.now,
    ...(scope.tenant.encryptedFields && runContentColumns(scope, run.id, { trigger: run.trigger, context })),
  };
}

/**
 * Stores the steps and applies the intents of runs whose rows are already saved. Tells the driver when each cohort is
 * next due.
 */
export async function recordAdvances(
  scope: TenantScope,
  advances: RunAdvance[],
  followedCohortId?: string,
): Promise<void> {
  const steps = advances.flatMap(({ run, progress }) =>
    progress.steps.map((record) => {
      const step = { runId: run.id, ...record, sealed: null };
      const {
        data = null,
        replaces = false,
        error = null,
        logs = null,
        secret,
        ...rest
      } = record.secret ? sealStep(scope, step) : step;
      return { ...rest, data, replaces, error, logs, finishedAt: scope.now };
    }),
  );
  await insertRows(scope.tx, "steps", steps);
  await applyIntents(scope, advances);
  await returnToWaitingList(
    scope,
    advances.flatMap(({ run, progress }) => (progress.status === "exited" && outdatedNews(run.trigger) ? run.id : [])),
  );

  const cohorts = new Map<string, string | undefined>();
  for (const { run, progress } of advances) {
    const { wait } = progress.context;
    if (!wait) scope.app.metrics.runs.inc({ status: progress.status });
    else if (wait.kind !== "call" && run.cohortId !== followedCohortId)
      cohorts.set(run.cohortId, [cohorts.get(run.cohortId), wait.until].sort()[0]);
  }
  if (advances.some(({ progress }) => progress.context.wait?.kind === "call")) scope.wake({ job: "perform-steps" });
  for (const [cohortId, until] of cohorts)
    scope.wake({ cohortId, change: "moved", at: until ? new Date(until) : null });
}
