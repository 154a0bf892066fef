import { UNIT_MS } from "@/flow/time";
import { reasonAssignments, returnToOutbox, wakeDelivery } from "@/server/delivery";
import type { Channel, TenantScope } from "@/server/platform/db";
import { HISTORY_AFTER_DAYS } from "@/flow/facts";

/**
 * Undoes `exitRuns` for a contact's runs that were ended for one of these reasons. What would by now be more than a few
 * days late stays ended, as it would be out of date.
 */
export async function reviveRuns(scope: TenantScope, contactId: string, reasons: string[]): Promise<void> {
  const { tx, now } = scope;
  const since = new Date(now.getTime() - HISTORY_AFTER_DAYS * UNIT_MS.days);
  // A request for approval has expired, and a call's lease is gone, so those steps begin again.
  const runs = await tx.$queryRaw<{ cohortId: string }[]>`
    UPDATE runs r SET "endedAt" = NULL, "endReason" = NULL,
      status = CASE WHEN w.again THEN 'running' ELSE 'waiting' END::"RunStatus",
      "waitingFor" = CASE WHEN w.again THEN 'retry' ELSE w.kind END,
      "wakeAt" = CASE WHEN w.again THEN ${now}::timestamptz ELSE w.until END,
      context = CASE WHEN w.again THEN context - 'wait' ELSE context END
    FROM (
      SELECT id, context #>> '{wait,kind}' AS kind, (context #>> '{wait,until}')::timestamptz AS until,
        context #>> '{wait,kind}' IN ('approval', 'call') AS again
      FROM runs WHERE "contactId" = ${contactId}::uuid AND status = 'exited' AND "endReason" = ANY(${reasons}::text[])
        AND "flowId" IN (SELECT id FROM flows WHERE "archivedAt" IS NULL)
    ) w WHERE r.id = w.id AND w.kind IS NOT NULL AND coalesce(w.until, ${now}) >= ${since} RETURNING r."cohortId"`;
  for (const { cohortId } of runs) scope.wake({ cohortId, change: "signalled" });

  // Only a message that is written at sending can be trusted to have its words checked again.
  const messages = await tx.$queryRaw<{ id: string; channel: Channel }[]>`
    UPDATE messages SET status = 'queued', "endReason" = NULL, hold = NULL, ${reasonAssignments(null)}
    WHERE "contactId" = ${contactId}::uuid AND status = 'skipped' AND "reasonCode" = 'run-ended' AND "versionId" IS NOT NULL
      AND "reasonValues" ->> 'endReason' = ANY(${reasons}::text[]) AND NOT "reasonValues" ? 'afterOpenAttempt' AND "createdAt" >= ${since}
    RETURNING id, channel`;
  await tx.$executeRaw`
    UPDATE messages SET "endReason" = NULL WHERE "contactId" = ${contactId}::uuid AND "endReason" = ANY(${reasons}::text[])`;
  await returnToOutbox(
    scope,
    messages.map(({ id }) => id),
    now,
  );
  wakeDelivery(scope, messages);
}
