import { type Prisma, type TenantScope, updateRows } from "@/server/platform/db";
import { openRun, runContentColumns } from "./sealed-runs";
import type { StoredRun } from "./stored-run";

export type LiveRun = Pick<StoredRun, "id" | "versionId" | "contactId" | "trigger" | "context" | "sealed">;

/** Locks and opens the runs that match `where`, if they can still take a step or send a message. */
export async function lockLiveRuns(scope: TenantScope, where: Prisma.Sql): Promise<LiveRun[]> {
  const runs = await scope.tx.$queryRaw<LiveRun[]>`
    SELECT id, "versionId", "contactId", trigger, context, sealed FROM runs r
    WHERE ${where} AND (status IN ('running', 'waiting', 'failed')
      OR EXISTS (SELECT FROM messages WHERE "runId" = r.id AND status IN ('queued', 'held', 'failed')))
    ORDER BY id FOR NO KEY UPDATE`;
  return runs.map((run) => openRun(scope, run));
}

export function saveLiveRuns(scope: TenantScope, runs: LiveRun[]): Promise<void> {
  return updateRows(
    scope.tx,
    "runs",
    runs.map((run) => ({ id: run.id, contactId: run.contactId, ...runContentColumns(scope, run.id, run) })),
  );
}
