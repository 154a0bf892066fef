import { z } from "zod";
import { UNIT_MS } from "@/flow/time";
import { lock, Prisma, type TenantScope } from "@/server/platform/db";
import { holdMessages } from "./holds";
import { HOLDS_LOCK } from "./holds-lock";
import { changeWaiting } from "./waiting-messages";

/** The events that were pending at `resumedAt` are those from `firstSeq` to `lastSeq`. */
const backlogSchema = z.object({
  resumedAt: z.string(),
  firstSeq: z.string().nullable(),
  lastSeq: z.string().nullable(),
});

export const resumedAt = (backlog: unknown): Date => new Date(backlogSchema.parse(backlog).resumedAt);

/**
 * Date triggers and segments do not record when they became due, so runs they start this soon after a resume count as
 * backlog.
 */
const CATCH_UP_MS = UNIT_MS.hours;

/**
 * SQL condition: run `r` results from the suspension's backlog. It was overdue, was started or woken by a pending
 * event, was started by an overdue trigger, or was started during catch-up by a segment or flow event for a contact who
 * has done nothing since.
 */
function fromBacklog(stored: unknown): Prisma.Sql {
  const { resumedAt, firstSeq, lastSeq } = backlogSchema.parse(stored);
  const since = new Date(resumedAt);
  return Prisma.sql`(r.overdue OR r."eventSeq" BETWEEN ${firstSeq}::bigint AND ${lastSeq}::bigint
    OR r."startedAt" >= ${since} AND (
      r."eventId" IS NULL AND r.trigger #>> '{data,scheduledAt}' <= ${resumedAt} COLLATE "C"
      OR r."startedAt" < ${new Date(since.getTime() + CATCH_UP_MS)} AND (
        r.cause IS NOT NULL AND r.trigger #>> '{data,date}' IS NOT NULL
        OR EXISTS (SELECT FROM events WHERE id = r."eventId" AND source IN ('segment', 'flow')) AND NOT EXISTS (
          SELECT FROM events WHERE "contactId" = r."contactId" AND "receivedAt" >= ${since}
            AND seq > coalesce(${lastSeq}::bigint, 0) AND coalesce(source, '') NOT IN ('segment', 'flow')))))`;
}

/**
 * Called when a tenant is resumed. Holds the messages due now, and records the rest of the backlog so that the messages
 * it produces later are held too.
 */
export async function markBacklog(scope: TenantScope): Promise<void> {
  const { tx, tenant, now } = scope;
  const earlier = tenant.backlog ? fromBacklog(tenant.backlog) : Prisma.sql`false`;
  await tx.$executeRaw`UPDATE runs r SET overdue = true WHERE "endedAt" IS NULL AND ("wakeAt" <= ${now} OR ${earlier})`;
  const also = Prisma.sql`hold = 'resumed'`;
  await changeWaiting(scope, Prisma.sql`o."dueAt" <= ${now}`, {
    status: "held",
    reason: { code: "resumed" },
    also,
    dueAt: null,
  });
  const { _min, _max } = await tx.event.aggregate({
    where: { status: "pending" },
    _min: { seq: true },
    _max: { seq: true },
  });
  const [firstSeq, lastSeq] = [_min.seq?.toString() ?? null, _max.seq?.toString() ?? null];
  await tx.tenant.updateMany({ data: { backlog: { resumedAt: now.toISOString(), firstSeq, lastSeq } } });
}

/**
 * Waits for any release or discard in progress, then returns the current backlog. Call it before locking any message.
 */
export async function lockBacklog(scope: TenantScope): Promise<unknown> {
  if (!scope.tenant.backlog) return null;
  await lock(scope, HOLDS_LOCK, "shared");
  return (await scope.tx.tenant.findFirstOrThrow({ select: { backlog: true } })).backlog;
}

/** Holds the messages that result from the backlog, and returns the rest. */
export async function holdBacklog<Message extends { id: string }>(
  scope: TenantScope,
  backlog: unknown,
  messages: Message[],
): Promise<Message[]> {
  if (!backlog || messages.length === 0) return messages;
  const backlogged = await scope.tx.$queryRaw<{ id: string }[]>`
    SELECT m.id FROM messages m JOIN runs r ON r.id = m."runId"
    WHERE m.id = ANY(${messages.map(({ id }) => id)}::uuid[]) AND m."releasedAt" IS NULL AND ${fromBacklog(backlog)}`;
  await holdMessages(scope, backlogged, "resumed");
  const ids = new Set(backlogged.map(({ id }) => id));
  return messages.filter(({ id }) => !ids.has(id));
}
