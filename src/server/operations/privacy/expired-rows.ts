import { Prisma } from "@/server/platform/db";
import { MAX_ATTRIBUTION_DAYS } from "@/server/tenancy";

const { sql } = Prisma;

/** True if run `r` can still advance, be retried, or have a message sent (sending re-checks its exit rule). */
const IN_USE = sql`(r."endedAt" IS NULL OR r.status = 'failed'
  OR EXISTS (SELECT FROM messages WHERE "runId" = r.id AND status NOT IN ('sent', 'skipped')))`;

/** True if event `e` can be removed. A run in use needs its trigger event, and all of its contact's later events. */
export const expiredEvent = (before: Date): Prisma.Sql => sql`e.status <> 'pending' AND e."receivedAt" < ${before}
  AND NOT EXISTS (SELECT FROM runs r WHERE r."eventId" = e.id AND ${IN_USE})
  AND NOT EXISTS (SELECT FROM runs r WHERE r."contactId" = e."contactId" AND ${IN_USE}
    AND (e."receivedAt" >= r."startedAt" OR e.seq > r."eventSeq" OR e."occurredAt" > r."eventAt"))`;

/** True if the steps of run `r` can be removed. They are removed all at once. */
export const expiredRun = (before: Date): Prisma.Sql =>
  sql`r."stepsRemovedAfter" IS NULL AND r."endedAt" < ${before} AND NOT ${IN_USE}`;

/**
 * True if the body of message `m` can be removed. Failed and unknown messages keep theirs, as they can still be sent.
 */
export const expiredBody = (before: Date): Prisma.Sql =>
  sql`m."bodyRemovedAfter" IS NULL AND m.status IN ('sent', 'skipped') AND coalesce(m."sentAt", m."createdAt") < ${before}`;

/**
 * True if run `r` can be removed, with its messages. Revenue is worked out from clicks whenever it is asked for, so a run
 * is kept if any attribution window could credit it with an order, past or to come.
 */
export function removableRun(before: Date, now: Date): Prisma.Sql {
  const closes = sql`t.at + ${MAX_ATTRIBUTION_DAYS}::int * interval '24 hours'`;
  return sql`r."endedAt" < ${before} AND NOT ${IN_USE} AND NOT EXISTS (
    SELECT FROM messages sent WHERE sent."runId" = r.id AND (sent."sentAt" >= ${before} OR EXISTS (
      SELECT FROM touches t WHERE t."messageId" = sent.id AND t.kind = 'click' AND t.machine IS NULL AND (${closes} >= ${now}
        OR EXISTS (SELECT FROM orders WHERE "contactId" = sent."contactId" AND "orderedAt" BETWEEN t.at AND ${closes})))))`;
}

/** True if message `m` belongs to no run, and can be removed. */
export const removableLoneMessage = (before: Date): Prisma.Sql =>
  sql`m."runId" IS NULL AND m.status IN ('sent', 'skipped') AND coalesce(m."sentAt", m."createdAt") < ${before}`;

/** True if the refused rows of import `i` can be removed. */
export const expiredImport = (before: Date): Prisma.Sql => sql`i."finishedAt" < ${before}`;
