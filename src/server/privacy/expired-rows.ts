import { UNIT_MS } from "@/flow/time";
import { Prisma } from "../db/generated/client";

const { sql } = Prisma;

export const cutoff = (now: Date, days: number): Date => new Date(now.getTime() - days * UNIT_MS.days);

/** The run `r` can still move, be retried, or have a message sent, which checks its exit rule again. */
const IN_USE = sql`(r."endedAt" IS NULL OR r.status = 'failed'
  OR EXISTS (SELECT FROM messages WHERE "runId" = r.id AND status NOT IN ('sent', 'skipped')))`;

/** For the event `e`. A run needs the event that started it, and all that its contact has done since. */
export const expiredEvent = (before: Date): Prisma.Sql => sql`e.status <> 'pending' AND e."receivedAt" < ${before}
  AND NOT EXISTS (SELECT FROM runs r WHERE r."eventId" = e.id AND ${IN_USE})
  AND NOT EXISTS (SELECT FROM runs r WHERE r."contactId" = e."contactId" AND ${IN_USE}
    AND (e."receivedAt" >= r."startedAt" OR e.seq > r."eventSeq" OR e."occurredAt" > r."eventAt"))`;

/** For the run `r`, whose steps go together. */
export const expiredRun = (before: Date): Prisma.Sql =>
  sql`r."stepsRemovedAfter" IS NULL AND r."endedAt" < ${before} AND NOT ${IN_USE}`;

/** For the message `m`. One that failed or is unknown can still be sent. */
export const expiredBody = (before: Date): Prisma.Sql =>
  sql`m."bodyRemovedAfter" IS NULL AND m.status IN ('sent', 'skipped') AND coalesce(m."sentAt", m."createdAt") < ${before}`;

/** For the import `i`, whose refused rows go. */
export const expiredImport = (before: Date): Prisma.Sql => sql`i."finishedAt" < ${before}`;
