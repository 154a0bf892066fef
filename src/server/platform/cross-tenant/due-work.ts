import { NIL } from "uuid";
import type { App } from "../app";
import { type Channel, Prisma } from "../db/generated/client";
import type { JobName } from "../jobs/driver";

const { sql } = Prisma;

export interface DueWork {
  job: JobName;
  tenantId: string;
  dueAt: Date;
}

const UNPAUSED_FLOWS = sql`SELECT id FROM flows WHERE "tenantId" = t.id AND "pausedAt" IS NULL`;
const OF_FLOW = sql`"tenantId" = t.id AND "flowId" = f.id`;

const overFlows = (earliest: Prisma.Sql, flows = UNPAUSED_FLOWS): Prisma.Sql =>
  sql`(SELECT min(${earliest}) FROM (${flows}) f)`;

const retryAt = (job: JobName, subject: Prisma.Sql): Prisma.Sql =>
  sql`(SELECT "retryAt" FROM set_asides WHERE "tenantId" = t.id AND job = ${job} AND subject = ${subject})`;

/** While a circuit breaker is open, new messages wait for its next test. */
const nextDelivery = (channel: Channel): Prisma.Sql =>
  overFlows(
    sql`least(
      (SELECT greatest("dueAt", (
          SELECT "retryAt" FROM channel_problems WHERE "tenantId" = t.id AND channel = ${channel}::"Channel" AND kind = 'outage'))
        FROM outbox WHERE ${OF_FLOW} AND channel = ${channel}::"Channel" AND "dueAt" IS NOT NULL ORDER BY "dueAt" LIMIT 1),
      (SELECT min("dueAt") FROM batches WHERE ${OF_FLOW} AND channel = ${channel}::"Channel"))`,
    sql`${UNPAUSED_FLOWS} UNION ALL SELECT ${NIL}::uuid`,
  );

/** When each job next has work for the tenant `t`. Costs one index probe per flow, however many runs are waiting. */
const NEXT_DUE: Record<JobName, Prisma.Sql> = {
  "process-events": sql`least(
    (SELECT "receivedAt" FROM events e WHERE "tenantId" = t.id AND status = 'pending'
      AND ${retryAt("process-events", sql`e.id::text`)} IS NULL ORDER BY seq LIMIT 1),
    (SELECT min("retryAt") FROM set_asides s WHERE "tenantId" = t.id AND CASE WHEN job = 'process-events'
      THEN (SELECT status = 'pending' FROM events WHERE "tenantId" = t.id AND id = s.subject::uuid) END))`,
  "refresh-segments": sql`least(
    (SELECT min(since) FROM stale_contacts WHERE "tenantId" = t.id), (SELECT min("dueAt") FROM segments WHERE "tenantId" = t.id))`,
  "import-files": sql`(SELECT min("dueAt") FROM imports WHERE "tenantId" = t.id)`,
  "advance-runs": overFlows(sql`(SELECT min("wakeAt") FROM runs WHERE ${OF_FLOW} AND "waitingFor" <> 'call')`),
  "perform-steps": overFlows(sql`(SELECT min("wakeAt") FROM runs WHERE ${OF_FLOW} AND "waitingFor" = 'call')`),
  "fire-triggers": sql`(
    SELECT min(greatest("dueAt", ${retryAt("fire-triggers", sql`g."flowId" || ':' || g."nodeId"`)})) FROM triggers g
    WHERE "tenantId" = t.id AND "dueAt" IS NOT NULL AND "flowId" IN (${UNPAUSED_FLOWS}))`,
  "deliver-messages": nextDelivery("email"),
  "deliver-texts": nextDelivery("sms"),
  "do-chores": sql`(SELECT min(coalesce("leasedUntil", "dueAt")) FROM chores WHERE "tenantId" = t.id)`,
  "judge-touches": sql`(SELECT min("judgeAt") FROM touches WHERE "tenantId" = t.id)`,
};

const EVERY_JOB = Prisma.join(Object.entries(NEXT_DUE).map(([job, dueAt]) => sql`(${job}::text, ${dueAt})`));

/**
 * Looks only at the tenants that the agenda names, so an idle tenant costs nothing. It replaces their entries with the
 * time of their next work in one statement: a change that the statement cannot see has an entry that it cannot delete.
 */
export async function findDueWork(app: App, by: Date): Promise<DueWork[]> {
  const { unscoped } = app.db;
  const named = await unscoped.$queryRaw<
    { id: string }[]
  >`SELECT DISTINCT "tenantId" AS id FROM agenda WHERE "dueAt" <= ${by}`;
  if (named.length === 0) return [];
  const ids = named.map(({ id }) => id);
  return unscoped.$queryRaw`
    WITH work AS MATERIALIZED (
      SELECT job, t.id AS "tenantId", due."dueAt" FROM tenants t, LATERAL (VALUES ${EVERY_JOB}) due (job, "dueAt")
      WHERE t.id = ANY(${ids}::uuid[]) AND t."suspendedAt" IS NULL
    ), replaced AS (
      DELETE FROM agenda WHERE ctid = ANY(ARRAY(SELECT ctid FROM agenda WHERE "tenantId" = ANY(${ids}::uuid[]) FOR UPDATE SKIP LOCKED))
    ), upcoming AS (
      INSERT INTO agenda SELECT "tenantId", min("dueAt") FROM work WHERE "dueAt" IS NOT NULL GROUP BY 1
    )
    SELECT * FROM work WHERE "dueAt" <= ${by} ORDER BY "dueAt"`;
}

export async function nextDueAt(app: App, job: JobName, tenantId: string): Promise<Date | null> {
  const [row] = await app.db.unscoped.$queryRaw<{ dueAt: Date | null }[]>`
    SELECT ${NEXT_DUE[job]} AS "dueAt" FROM tenants t WHERE id = ${tenantId}::uuid AND "suspendedAt" IS NULL`;
  return row?.dueAt ?? null;
}
