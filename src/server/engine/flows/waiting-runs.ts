import type { FlowDefinition } from "@/flow/definition";
import { found } from "@/server/platform";
import { type FlowVersion, Prisma, type TenantScope } from "@/server/platform/db";
import { inspectDefinition } from "./inspect-definition";
import { loadProgramsOf } from "./load-programs";
import { readDefinition } from "./save-flow";
import { definitionOf, draftOf } from "./sealed-definitions";

interface RunsAtNode {
  versionId: string;
  version: number;
  nodeId: string;
  summary: string;
  waiting: number;
  failed: number;
  /** The target definition has a node with the same id and type. */
  canMove: boolean;
}

/** Includes failed runs, so that they can be retried on a version that fixes the failing step. */
async function findWaiting(scope: TenantScope, flowId: string, next: FlowDefinition): Promise<RunsAtNode[]> {
  const groups = await scope.tx.$queryRaw<Pick<RunsAtNode, "versionId" | "nodeId" | "waiting" | "failed">[]>`
    SELECT "versionId", "nodeId", count(*) FILTER (WHERE status <> 'failed')::int AS waiting, count(*) FILTER (WHERE status = 'failed')::int AS failed
    FROM runs WHERE "flowId" = ${flowId}::uuid AND status IN ('running', 'waiting', 'failed') GROUP BY "versionId", "nodeId"`;
  const nodes: RunsAtNode[] = [];
  for (const version of await scope.tx.flowVersion.findMany({
    where: { id: { in: groups.map((group) => group.versionId) } },
    orderBy: { number: "desc" },
  })) {
    for (const { id, type, summary } of (await inspectDefinition(scope, definitionOf(scope, version))).cards) {
      const group = groups.find(({ versionId, nodeId }) => versionId === version.id && nodeId === id);
      if (group)
        nodes.push({
          ...group,
          version: version.number,
          summary,
          canMove: next.nodes.some((node) => node.id === id && node.type === type),
        });
    }
  }
  return nodes;
}

export async function countWaitingRuns(scope: TenantScope, { id }: { id: string }): Promise<{ nodes: RunsAtNode[] }> {
  const draft = draftOf(scope, found(await scope.tx.flow.findFirst({ where: { id } }), "flow"));
  return { nodes: await findWaiting(scope, id, readDefinition(scope, draft)) };
}

/** Has the new version write the waiting messages of each step that it still has. */
async function moveWaitingMessages(scope: TenantScope, to: FlowVersion, next: FlowDefinition): Promise<void> {
  const waiting = Prisma.sql`"flowId" = ${to.flowId}::uuid AND id IN (SELECT id FROM outbox WHERE "flowId" = ${to.flowId}::uuid)`;
  const steps = await scope.tx.$queryRaw<{ versionId: string; nodeId: string }[]>`
    SELECT DISTINCT "versionId", "nodeId" FROM messages WHERE ${waiting} AND "versionId" IS NOT NULL`;
  const programs = await loadProgramsOf(scope, steps);
  for (const { versionId, nodeId } of steps) {
    const type = programs.get(versionId)?.nodes.get(nodeId)?.node.type;
    if (next.nodes.some((node) => node.id === nodeId && node.type === type))
      await scope.tx.$executeRaw`
        UPDATE messages SET "versionId" = ${to.id}::uuid WHERE ${waiting} AND "versionId" = ${versionId}::uuid AND "nodeId" = ${nodeId}`;
  }
}

/** A moved run finishes its current wait, then follows the new version's edges. Waiting messages move too. */
export async function moveWaitingRuns(scope: TenantScope, to: FlowVersion): Promise<void> {
  const next = readDefinition(scope, definitionOf(scope, to));
  await moveWaitingMessages(scope, to, next);
  for (const { versionId, nodeId, canMove } of await findWaiting(scope, to.flowId, next)) {
    const where = { flowId: to.flowId, versionId, nodeId };
    if (canMove)
      await scope.tx.run.updateMany({
        where: { ...where, status: { in: ["running", "waiting", "failed"] } },
        data: { versionId: to.id },
      });
  }
}
