import { definitionSchema } from "@/flow/definition";
import type { Scope } from "../db/scope";
import { found } from "../refusal";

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
  { tx }: Scope,
  { id }: { id: string },
): Promise<{ nodes: NodeCount[]; goal: GoalCount | null }> {
  const { liveVersion } = found(await tx.flow.findFirst({ where: { id }, select: { liveVersion: true } }), "flow");
  const nodes = await tx.$queryRaw<NodeCount[]>`
    SELECT "nodeId", count(*)::int AS entered, count(*) FILTER (WHERE waiting)::int AS waiting, count(*) FILTER (WHERE failed)::int AS failed
    FROM (
      SELECT s."nodeId", false AS waiting, false AS failed FROM runs r JOIN steps s ON s."runId" = r.id
      WHERE r."flowId" = ${id}::uuid AND s.exit IS NOT NULL
      UNION ALL
      SELECT "nodeId", "endedAt" IS NULL, status = 'failed' FROM runs WHERE "flowId" = ${id}::uuid AND status <> 'completed'
    ) visits WHERE "nodeId" IS NOT NULL GROUP BY "nodeId"`;
  const goal = liveVersion && definitionSchema.parse(liveVersion.definition).settings?.goal;
  if (!goal) return { nodes, goal: null };

  const [counts] = await tx.$queryRaw<{ entered: number; reached: number }[]>`
    SELECT count(*)::int AS entered, count(*) FILTER (WHERE EXISTS (
      SELECT FROM events e WHERE e."contactId" = r."contactId" AND e.name = ${goal.event} AND e.id IS DISTINCT FROM r."eventId"
        AND e."occurredAt" > r."startedAt" AND e."occurredAt" <= r."startedAt" + ${goal.withinDays}::float * interval '24 hours'
    ))::int AS reached FROM runs r WHERE "flowId" = ${id}::uuid`;
  return { nodes, goal: counts ? { ...goal, ...counts } : null };
}
