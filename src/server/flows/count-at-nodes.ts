import type { Scope } from "../db/scope";
import { found } from "../refusal";

interface NodeCount {
  nodeId: string;
  entered: number;
  waiting: number;
  failed: number;
}

/** For each node, over all versions: the runs that have reached it, wait at it now, and failed at it. */
export async function countAtNodes({ tx }: Scope, { id }: { id: string }): Promise<{ nodes: NodeCount[] }> {
  found(await tx.flow.findFirst({ where: { id }, select: { id: true } }), "flow");
  const nodes = await tx.$queryRaw<NodeCount[]>`
    SELECT "nodeId", count(*)::int AS entered, count(*) FILTER (WHERE waiting)::int AS waiting, count(*) FILTER (WHERE failed)::int AS failed
    FROM (
      SELECT s."nodeId", false AS waiting, false AS failed FROM runs r JOIN steps s ON s."runId" = r.id
      WHERE r."flowId" = ${id}::uuid AND s.exit IS NOT NULL
      UNION ALL
      SELECT "nodeId", "endedAt" IS NULL, status = 'failed' FROM runs WHERE "flowId" = ${id}::uuid AND status <> 'completed'
    ) visits WHERE "nodeId" IS NOT NULL GROUP BY "nodeId"`;
  return { nodes };
}
