import { encryptedValuesIn } from "@/flow/encryption/encrypted-fields";
import type { JsonObject } from "@/flow/json";
import { changeWaiting } from "@/server/delivery";
import { encryptedFieldsOf, found, RequestError } from "@/server/platform";
import { Prisma, type TenantScope } from "@/server/platform/db";
import type { ActorScope } from "@/server/tenancy";
import { lockFlow } from "../flows/save-flow";
import { lockRun, signalRun } from "./signal-run";

/** Puts failed runs back at the step that failed, with fresh attempts. Earlier steps are not repeated. */
async function retryWhere(scope: TenantScope, which: Prisma.Sql): Promise<{ retried: number }> {
  const retried = await scope.tx.$executeRaw`
    UPDATE runs SET status = 'running', "waitingFor" = 'retry', "wakeAt" = ${scope.now}, signal = NULL, error = NULL, "endedAt" = NULL,
      context = context - 'wait' || '{"failures": 0}'
    WHERE status = 'failed' AND ${which}`;
  scope.wake({ job: "advance-runs" });
  return { retried };
}

export async function retryRun(scope: TenantScope, { id }: { id: string }): Promise<{ retried: number }> {
  const { status } = await lockRun(scope, id);
  if (status !== "failed")
    throw new RequestError("CONFLICT", `Only a failed run can be retried, and this one is ${status}.`);
  return retryWhere(scope, Prisma.sql`id = ${id}::uuid`);
}

export async function retryFailedRuns(
  scope: TenantScope,
  { flowId, nodeId }: { flowId?: string; nodeId?: string },
): Promise<{ retried: number }> {
  if (flowId) await lockFlow(scope, flowId);
  const ofFlow = flowId ? Prisma.sql`"flowId" = ${flowId}::uuid` : Prisma.sql`true`;
  return retryWhere(scope, nodeId ? Prisma.sql`${ofFlow} AND "nodeId" = ${nodeId}` : ofFlow);
}

/** Resumes a run that is paused at a step. The payload is merged into that step's output. */
export async function resumeRun(
  scope: ActorScope,
  { id, payload }: { id: string; payload: JsonObject },
): Promise<{ id: string }> {
  const run = await lockRun(scope, id);
  if (run.waitingFor !== "resume" || run.signal || (run.wakeAt && run.wakeAt <= scope.now))
    throw new RequestError("CONFLICT", "This run is not waiting to be resumed.");
  if (encryptedValuesIn(encryptedFieldsOf(scope.tenant), payload).length > 0)
    throw new RequestError(
      "BAD_REQUEST",
      "The payload holds an encrypted field. Set that on the contact first, then resume.",
    );
  await signalRun(scope, run, { kind: "resumed", data: payload, reason: `Resumed by ${scope.actor.name}.` });
  return { id };
}

export async function cancelRun(scope: TenantScope, { id }: { id: string }): Promise<{ id: string }> {
  const run = await lockRun(scope, id);
  if (run.endedAt && run.status !== "failed")
    throw new RequestError("CONFLICT", `This run has already ended: it is ${run.status}.`);
  await cancelRuns(scope, { runId: id }, "The run was cancelled.");
  scope.wake({ cohortId: run.cohortId, change: "signalled" });
  return { id };
}

type WhichRuns = { runId: string; flowId?: never } | { flowId: string; runId?: never };

/** Ends runs at their current node, expires their pending approvals and skips their unsent messages. */
export async function cancelRuns(scope: TenantScope, which: WhichRuns, reason: string): Promise<void> {
  const { app, tx, now } = scope;
  const { count } = await tx.run.updateMany({
    where: { id: which.runId, flowId: which.flowId, status: { in: ["running", "waiting", "failed"] } },
    data: {
      status: "cancelled",
      endReason: reason,
      wakeAt: null,
      waitingFor: null,
      signal: Prisma.DbNull,
      endedAt: now,
    },
  });
  await stopWorkOf(scope, which, reason);
  app.metrics.runs.inc({ status: "cancelled" }, count);
}

/** Like `cancelRuns`, for runs that exit, each for its own reason. Only those that leave work behind cost further statements. */
export async function exitRuns(scope: TenantScope, reasons: Map<string, string>): Promise<void> {
  if (reasons.size === 0) return;
  const { app, tx, now } = scope;
  const ids = [...reasons.keys()];
  const count = await tx.$executeRaw`
    UPDATE runs SET status = 'exited', "endReason" = ${JSON.stringify(Object.fromEntries(reasons))}::jsonb ->> id::text,
      "wakeAt" = NULL, "waitingFor" = NULL, signal = NULL, "endedAt" = ${now}
    WHERE id = ANY(${ids}::uuid[]) AND status IN ('running', 'waiting', 'failed')`;
  const busy = await tx.$queryRaw<{ runId: string }[]>`
    SELECT "runId" FROM approvals WHERE "runId" = ANY(${ids}::uuid[]) AND status = 'pending'
    UNION SELECT "runId" FROM messages WHERE "runId" = ANY(${ids}::uuid[]) AND status NOT IN ('sent', 'skipped')`;
  for (const { runId } of busy) await stopWorkOf(scope, { runId }, found(reasons.get(runId), "run"));
  app.metrics.runs.inc({ status: "exited" }, count);
}

async function stopWorkOf(scope: TenantScope, which: WhichRuns, reason: string): Promise<void> {
  const { tx, now } = scope;
  await tx.approval.updateMany({
    where: { ...which, status: "pending" },
    data: { status: "expired", comment: reason, decidedAt: now },
  });
  await changeWaiting(
    scope,
    which.runId ? Prisma.sql`m."runId" = ${which.runId}::uuid` : Prisma.sql`o."flowId" = ${which.flowId}::uuid`,
    { status: "skipped", reason: { code: "run-ended", endReason: reason } },
  );
  // The rest of the unsent ones are in no outbox, and a run that has completed has no reason of its own to stop them.
  await tx.message.updateMany({
    where: { ...which, status: { in: ["queued", "failed", "unknown"] }, endReason: null },
    data: { endReason: reason },
  });
}
