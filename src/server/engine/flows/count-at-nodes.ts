import { definitionSchema } from "@/flow/definition";
import { found } from "@/server/platform";
import { allTimeTallies, type TenantScope } from "@/server/platform/db";

interface NodeCount {
  nodeId: string;
  entered: number;
  waiting: number;
  failed: number;
}

interface GoalCount {
  event: string;
  withinDays: number;
  entered: number;
  reached: number;
}

/** For each node, over all versions: the runs that have reached it, wait at it now, and failed at it. */
export async function countAtNodes(
  { tx }: TenantScope,
  { id }: { id: string },
): Promise<{ nodes: NodeCount[]; goal: GoalCount | null }> {
  const { liveVersion } = found(await tx.flow.findFirst({ where: { id }, select: { liveVersion: true } }), "flow");
  const nodes = await tx.$queryRaw<NodeCount[]>`
    SELECT "nodeId", coalesce(sum(count) FILTER (WHERE kind <> 'active'), 0)::float8 AS entered,
      coalesce(sum(count) FILTER (WHERE kind = 'active'), 0)::float8 AS waiting,
      coalesce(sum(count) FILTER (WHERE kind = 'runs' AND state = 'failed'), 0)::float8 AS failed
    FROM tallies WHERE ${allTimeTallies("steps", "runs", "active")} AND "subjectId" = ${id}::uuid
      AND "nodeId" <> '' AND (kind, state) <> ('runs', 'completed')
    GROUP BY "nodeId" HAVING sum(count) > 0`;
  const goal = liveVersion && definitionSchema.parse(liveVersion.definition).settings?.goal;
  if (!goal) return { nodes, goal: null };

  const [counts] = await tx.$queryRaw<{ entered: number; reached: number }[]>`
    SELECT count(*)::int AS entered, count(*) FILTER (WHERE EXISTS (
      SELECT FROM events e WHERE e."contactId" = r."contactId" AND e.name = ${goal.event} AND e.id IS DISTINCT FROM r."eventId"
        AND e."occurredAt" > r."startedAt" AND e."occurredAt" <= r."startedAt" + ${goal.withinDays}::float * interval '24 hours'
    ))::int AS reached FROM run_history r WHERE "flowId" = ${id}::uuid`;
  return { nodes, goal: counts ? { ...goal, ...counts } : null };
}
