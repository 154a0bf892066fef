import {
  allTimeTallies,
  type PageInput,
  Prisma,
  type RunStatus,
  tenantFilter,
  type TenantScope,
} from "@/server/platform/db";

const { sql, raw, join } = Prisma;

/** How many runs are looked at one by one, before it is cheaper to read all the steps. */
const NEARBY = 5_000;

export interface RunFilter {
  flowId?: string;
  contactId?: string;
  status?: RunStatus;
  nodeId?: string;
}

function filterSql(scope: TenantScope, filter: RunFilter): Prisma.Sql {
  const conditions = (["flowId", "contactId", "status", "nodeId"] as const).flatMap((column) =>
    filter[column] === undefined ? [] : sql`${raw(`"${column}"`)} = ${filter[column]}`,
  );
  return join([tenantFilter(scope), ...conditions], " AND ");
}

/** A query for the ids of the runs that are at the node, or have a step there. */
function reachedSql(scope: TenantScope, nodeId: string, filter: RunFilter): Prisma.Sql {
  const runs = sql`SELECT id FROM runs WHERE ${filterSql(scope, filter)}`;
  return sql`${runs} AND "nodeId" = ${nodeId}
    UNION ${runs} AND id IN (SELECT "runId" FROM steps WHERE ${tenantFilter(scope)} AND "nodeId" = ${nodeId})`;
}

/** The ids of the runs that reached the node, newest first, after the cursor. */
export async function findRunsThatReached(
  scope: TenantScope,
  nodeId: string,
  filter: RunFilter,
  { limit, cursor }: PageInput,
): Promise<string[]> {
  const { tx } = scope;
  const after = cursor ? sql`id < ${cursor}::uuid` : sql`true`;
  const nearby = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM (SELECT id, "nodeId" FROM runs WHERE ${filterSql(scope, filter)} AND ${after} ORDER BY id DESC LIMIT ${NEARBY}) r
    WHERE "nodeId" = ${nodeId} OR EXISTS (SELECT FROM steps WHERE "runId" = r.id AND "nodeId" = ${nodeId} OFFSET 0)
    ORDER BY id DESC LIMIT ${limit}`;
  const rows =
    nearby.length === limit
      ? nearby
      : await tx.$queryRaw<{ id: string }[]>`
          SELECT id FROM (${reachedSql(scope, nodeId, filter)}) reached WHERE ${after} ORDER BY id DESC LIMIT ${limit}`;
  return rows.map(({ id }) => id);
}

/** No version has a cycle, but a run that is moved to a version with its nodes in another order can come back to one. */
async function canBeReachedTwice({ tx }: TenantScope, flowId: string, nodeId: string): Promise<boolean> {
  const rows = await tx.$queryRaw<unknown[]>`
    WITH RECURSIVE edges AS (
      SELECT DISTINCT source, target FROM flow_versions, jsonb_to_recordset(definition -> 'edges') AS edge (source text, target text)
      WHERE "flowId" = ${flowId}::uuid
    ), later AS (
      SELECT target FROM edges WHERE source = ${nodeId} UNION SELECT edges.target FROM later JOIN edges ON source = later.target)
    SELECT FROM later WHERE target = ${nodeId}`;
  return rows.length > 0;
}

/**
 * A run that reached the node once has either taken an exit from it, which the `steps` tally counts, or is still at it.
 * A completed run has done both, so it is added only if retention has removed its steps.
 */
function talliedSql(scope: TenantScope, flowId: string, nodeId: string): Prisma.Sql {
  return sql`
    SELECT coalesce(sum(count) FILTER (WHERE (kind, state) <> ('runs', 'completed')), 0)
      + CASE WHEN sum(count) FILTER (WHERE (kind, state) = ('runs', 'completed')) > 0 THEN (
        SELECT count(*) FROM runs WHERE ${filterSql(scope, { flowId, nodeId, status: "completed" })} AND "stepsRemovedAfter" IS NOT NULL
      ) ELSE 0 END
    FROM tallies WHERE ${allTimeTallies("steps", "runs")} AND "subjectId" = ${flowId}::uuid AND "nodeId" = ${nodeId}`;
}

export async function countRunsThatReached(scope: TenantScope, nodeId: string, filter: RunFilter): Promise<number> {
  const { flowId, ...others } = filter;
  const isOfWholeFlow = flowId !== undefined && Object.values(others).every((value) => value === undefined);
  const count =
    isOfWholeFlow && !(await canBeReachedTwice(scope, flowId, nodeId))
      ? talliedSql(scope, flowId, nodeId)
      : sql`SELECT count(*) FROM (${reachedSql(scope, nodeId, filter)}) reached`;
  const [row] = await scope.tx.$queryRaw<{ count: number }[]>`SELECT (${count})::int AS count`;
  return row?.count ?? 0;
}
