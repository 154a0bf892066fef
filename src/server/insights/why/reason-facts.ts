import { Temporal } from "temporal-polyfill";
import { Prisma, tenantFilter, type TenantScope } from "@/server/platform/db";
import { IS_TO_CUSTOMER } from "../customer-messages";
import { type ReportFilter, toSelection } from "../reports/report-filter";
import { MESSAGE_CODE } from "./public-message-codes";
import { RUN_CODE } from "./reasons";

const { sql } = Prisma;

const NO_MESSAGE = sql`NULL::uuid AS "messageId", NULL AS "reasonCode", NULL::jsonb AS "reasonValues"`;

export const REASON_GROUPS = ["refused", "entered", "branches", "messages"] as const;
export type ReasonGroupName = (typeof REASON_GROUPS)[number];

export type FlowPeriod = { id: string } & Pick<ReportFilter, "from" | "to" | "days">;

interface ReasonFacts {
  from: string;
  to: string;
  /** The same counts as `facts.branches`, but read from the tallies. Columns: `nodeId`, `code` and `count`. */
  branchCounts: Prisma.Sql;
  /** Likewise for `facts.entered` and `facts.messages`. Columns: `code` and `count`. */
  runCounts: Prisma.Sql;
  messageCounts: Prisma.Sql;
  /**
   * For each group, a query with one row and one reason code per counted item. A test checks that the counts
   * above agree with it.
   */
  facts: Record<ReasonGroupName, Prisma.Sql>;
}

export async function reasonFacts(scope: TenantScope, { id, ...period }: FlowPeriod): Promise<ReasonFacts> {
  const { from, to } = await toSelection(scope, { from: period.from, to: period.to, days: period.days, flowId: id });
  const startOf = (date: string, days = 0): Date =>
    new Date(Temporal.PlainDate.from(date).add({ days }).toZonedDateTime(scope.tenant.timezone).epochMilliseconds);
  const inPeriod = (rows: Prisma.Sql): Prisma.Sql =>
    sql`(SELECT * FROM (${rows}) every WHERE "flowId" = ${id}::uuid AND at >= ${startOf(from)} AND at < ${startOf(to, 1)})`;
  const facts = {
    refused: inPeriod(sql`
      SELECT "eventId" AS id, "flowId", at, code, reason, "contactId", "eventId", NULL::uuid AS "runId", ${NO_MESSAGE}
      FROM refused_entries`),
    entered: inPeriod(sql`
      SELECT id, "flowId", "startedAt" AS at, ${RUN_CODE} AS code,
        coalesce("endReason", error ->> 'message', context #>> '{wait,reason}',
          (SELECT reason FROM steps WHERE "runId" = r.id AND r.status = 'exited' ORDER BY position DESC LIMIT 1)) AS reason,
        "contactId", "eventId", id AS "runId", ${NO_MESSAGE}
      FROM runs r`),
    branches: inPeriod(sql`
      SELECT r.id, r."flowId", r."startedAt" AS at, 'branch:' || s."nodeId" || ':' || s.exit AS code, s.reason, s."nodeId",
        r."contactId", r."eventId", r.id AS "runId", ${NO_MESSAGE}
      FROM runs r JOIN steps s ON s."runId" = r.id AND s.exit IS NOT NULL`),
    messages: inPeriod(sql`
      SELECT id, "flowId", "createdAt" AS at, ${MESSAGE_CODE} AS code, reason, "contactId", NULL::uuid AS "eventId", "runId", id AS "messageId",
        "reasonCode", "reasonValues"
      FROM messages m WHERE ${IS_TO_CUSTOMER}`),
  };
  const branchCounts = inPeriod(sql`
    SELECT "subjectId" AS "flowId", at, "nodeId", 'branch:' || "nodeId" || ':' || state AS code, count FROM tallies WHERE kind = 'exits'`);
  const states = (kind: string): Prisma.Sql =>
    inPeriod(sql`SELECT "subjectId" AS "flowId", at, state, count FROM tallies WHERE kind = ${kind}`);
  // The tally `unusual` leaves out the usual state, whose count is what remains of the tally `all`.
  const tallied = (all: string, unusual: string, usualState: string): Prisma.Sql => sql`
    SELECT state, sum(count) AS count FROM (
      SELECT state, count FROM ${states(unusual)} unusual
      UNION ALL SELECT ${usualState}, sum(count) FROM ${states(all)} every
      UNION ALL SELECT ${usualState}, -sum(count) FROM ${states(unusual)} unusual
    ) parts GROUP BY state HAVING sum(count) > 0`;
  // The state `exited` is for runs whose code depends on their steps, which a tally of runs cannot see.
  const exited = inPeriod(sql`
    SELECT "flowId", "startedAt" AS at, ${RUN_CODE} AS code FROM runs r
    WHERE ${tenantFilter(scope)} AND status = 'exited' AND NOT "heldOut" AND "endReason" IS NULL`);
  const runCounts = sql`(
    WITH tallied AS (${tallied("entered", "runReasons", "completed")})
    SELECT state AS code, count FROM tallied WHERE state <> 'exited'
    UNION ALL SELECT code, 1 FROM ${exited} exited WHERE EXISTS (SELECT FROM tallied WHERE state = 'exited'))`;
  // A state is `status:reasonCode:bounced`, with empty parts where they do not apply.
  const messageCounts = sql`(
    SELECT ${MESSAGE_CODE} AS code, count FROM (
      SELECT split_part(state, ':', 1) AS status, nullif(split_part(state, ':', 2), '') AS "reasonCode",
        nullif(split_part(state, ':', 3), '') AS "bouncedAt", count
      FROM (${tallied("reached", "messageReasons", "sent")}) tallied
    ) m)`;
  return { from, to, facts, branchCounts, runCounts, messageCounts };
}
