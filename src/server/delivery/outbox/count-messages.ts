import { allTimeTallies, type MessageStatus, Prisma, type TenantScope } from "@/server/platform/db";
import { dayOf, DIGEST_PURPOSE, monthStart } from "@/server/tenancy";
import { IN_BATCHES } from "./batches";
import { NO_FLOW } from "./direct-messages";

/**
 * The first day whose `usage` row may be incomplete: the day before `watchUsage` last ran (only it writes `contacts`).
 * The extra day covers a message stamped just before midnight and committed just after.
 */
const FIRST_INCOMPLETE_DAY = Prisma.sql`(SELECT coalesce(max(day) - 1, '-infinity') FROM usage WHERE contacts IS NOT NULL)`;

const SENT_BY_FLOW = Prisma.sql`"flowId" <> ${NO_FLOW}::uuid`;

/**
 * SQL for (day, messages) rows. Complete days come from `usage`, which is cheap and survives the deletion of messages.
 * The rest come from the tallies. The cast is inside the subquery because row-level security would otherwise stop the comparison from using the index.
 */
export const sentByDay = (from: string): Prisma.Sql => Prisma.sql`
  SELECT day, messages FROM usage WHERE day >= ${from}::date AND day < ${FIRST_INCOMPLETE_DAY}
  UNION ALL SELECT at::date, sum(count)::int FROM tallies WHERE kind IN ('sent', 'unreported') AND "subjectId" <> ${NO_FLOW}::uuid
    AND at >= (SELECT greatest(${from}::date, ${FIRST_INCOMPLETE_DAY})::timestamptz) GROUP BY 1`;

/** Digests are counted only when they are asked for, and then nothing else is. */
export async function countMessages(
  { tx }: TenantScope,
  { flowId, kind }: { flowId?: string; kind?: "messages" | "digests" },
): Promise<Record<MessageStatus, number>> {
  const counts = { queued: 0, held: 0, sent: 0, skipped: 0, failed: 0, unknown: 0 };
  const rows = await tx.$queryRaw<{ status: MessageStatus; count: number }[]>`
    SELECT state AS status, sum(count)::float8 AS count FROM tallies
    WHERE ${allTimeTallies("messages")} AND "subjectId" = coalesce(${flowId ?? null}::uuid, "subjectId")
      AND ("subjectId" = ${NO_FLOW}::uuid AND "nodeId" = ${DIGEST_PURPOSE}) = ${kind === "digests"}
    GROUP BY state`;
  for (const { status, count } of rows) counts[status] = count;
  return counts;
}

/**
 * Includes messages in flight and those with an unknown outcome. Uses one statement, so none is missed as its status
 * changes.
 */
export async function countMessagesThisMonth({ tx, now }: TenantScope): Promise<number> {
  const start = monthStart(now);
  const [row] = await tx.$queryRaw<{ used: number }[]>`
    SELECT ((SELECT coalesce(sum(messages), 0) FROM (${sentByDay(dayOf(start))}) days)
      + (SELECT count(*) FROM messages WHERE id = ANY(${IN_BATCHES}) AND status = 'queued' AND ${SENT_BY_FLOW})
      + (SELECT count(*) FROM messages WHERE status = 'unknown' AND "createdAt" >= ${start} AND ${SENT_BY_FLOW}))::int AS used`;
  return row?.used ?? 0;
}
