import { z } from "zod";
import { toMajor } from "@/flow/money";
import { RequestError } from "@/server/platform";
import { mapPage, page, type Page, type PageInput, Prisma, type TenantScope } from "@/server/platform/db";
import { holdoutParticipants, loadExperimentDesign, variantParticipants } from "./experiment-participants";
import { factKindOf, REPORT_METRICS, reportFactsSql, reportTalliesSql } from "./facts";
import { moneySchema } from "./figures";
import { reportFilterSchema, toSelection } from "./report-filter";

export const peopleFilterSchema = reportFilterSchema.extend({
  metric: z.enum(REPORT_METRICS),
  currency: z.string().length(3).toUpperCase().optional(),
  /**
   * An experiment group: `holdout`, `flow`, or a variant's letter with a `nodeId`. The period is ignored if this is
   * set.
   */
  group: z.string().min(1).max(10).optional(),
});
export type PeopleFilter = z.infer<typeof peopleFilterSchema>;

export const personSchema = z.object({
  id: z.string().describe("Of the run, message or order that was counted."),
  at: z.date(),
  contactId: z.string().nullable(),
  name: z.string().nullable(),
  address: z.string().nullable(),
  runId: z.string().nullable(),
  messageId: z.string().nullable(),
  subject: z.string().nullable(),
  orderId: z.string().nullable(),
  revenue: moneySchema.nullable(),
});
export type ReportPerson = z.infer<typeof personSchema>;

interface Counted {
  rows: Prisma.Sql;
  /** A cheaper query for the number of rows, if the tallies have it. */
  total?: Prisma.Sql;
}

async function countedInPeriod(scope: TenantScope, filter: PeopleFilter): Promise<Counted> {
  const { metric, nodeId, currency } = filter;
  const [selection, kind] = [await toSelection(scope, filter), factKindOf(metric, nodeId !== undefined)];
  const rows = reportFactsSql(scope, selection, kind);
  if (currency) return { rows: Prisma.sql`SELECT * FROM (${rows}) facts WHERE currency = ${currency}` };
  if (kind === "converted") return { rows };
  return {
    rows,
    total: Prisma.sql`SELECT sum(count)::int AS n FROM (${reportTalliesSql(scope, selection)}) tallied WHERE kind = ${kind}`,
  };
}

async function countedInGroup(
  scope: TenantScope,
  { flowId, nodeId, group, metric }: PeopleFilter,
): Promise<Prisma.Sql> {
  if (!flowId) throw new RequestError("BAD_REQUEST", "A group needs the flowId of its flow.");
  if (metric !== "entered" && metric !== "clicked" && metric !== "converted")
    throw new RequestError("BAD_REQUEST", "With a group, the metric is entered, clicked or converted.");
  const design = await loadExperimentDesign(scope, flowId);
  return Prisma.sql`
    SELECT *, NULL AS "orderId", NULL AS currency, NULL::bigint AS amount
    FROM (${nodeId ? variantParticipants(design) : holdoutParticipants(design)}) subjects
    WHERE "group" = ${group} ${nodeId ? Prisma.sql`AND "nodeId" = ${nodeId}` : Prisma.empty}
      AND ${Prisma.raw(metric === "entered" ? "true" : metric)}`;
}

type Row = Omit<ReportPerson, "revenue"> & { currency: string | null; amount: bigint | null; total: number | null };

/** The rows behind one number of a report or an experiment. */
export async function listPeople(scope: TenantScope, input: PeopleFilter & PageInput): Promise<Page<ReportPerson>> {
  const { tx } = scope;
  const { rows: counted, total: tallied }: Counted = input.group
    ? { rows: await countedInGroup(scope, input) }
    : await countedInPeriod(scope, input);
  // Any page of conversions has to work them all out, so its query counts them too.
  const countsToo = !input.group && input.metric === "converted";
  const listed = await tx.$queryRaw<Row[]>`
    SELECT f.id, f.at, f."contactId", r.id AS "runId", m.id AS "messageId", f."orderId", f.currency, f.amount, f.total, m.subject,
      nullif(concat_ws(' ', c."firstName", c."lastName"), '') AS name,
      coalesce(nullif(m."to", ''), c.email, c.phone, c."externalId") AS address
    FROM (
      SELECT * FROM (SELECT *, ${Prisma.raw(countsToo ? "count(*) OVER ()" : "NULL")}::int AS total FROM (${counted}) counted) counted
      ${input.cursor ? Prisma.sql`WHERE id < ${input.cursor}::uuid` : Prisma.empty}
      ORDER BY id DESC LIMIT ${input.limit + 1}
    ) f LEFT JOIN contacts c ON c.id = f."contactId" LEFT JOIN messages m ON m.id = f."messageId" LEFT JOIN runs r ON r.id = f."runId"
    ORDER BY f.id DESC`;
  const total = tallied ?? Prisma.sql`SELECT count(*)::int AS n FROM (${counted}) counted`;
  const rows = await page(
    input,
    async () => listed[0]?.total ?? (await tx.$queryRaw<{ n: number | null }[]>(total))[0]?.n ?? 0,
    async () => listed,
  );
  return mapPage(rows, ({ currency, amount, total: _, ...row }) => ({
    ...row,
    revenue: currency ? { currency, amount: toMajor(amount ?? 0, currency) } : null,
  }));
}
