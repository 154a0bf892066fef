import { ENGINE_LOCK, lock, type TenantScope } from "@/server/platform/db";
import { cancelRuns } from "../runs/control-runs";
import { recordFlowChange } from "./record-flow-change";
import { lockFlow } from "./save-flow";

/** Keeps the flow's history, and ends its unfinished runs, pending approvals and unsent messages. */
export async function archiveFlow(scope: TenantScope, { id }: { id: string }): Promise<{ id: string }> {
  const { tx, now } = scope;
  // Stops contacts from entering the flow while it is being archived.
  await lock(scope, ENGINE_LOCK);
  const { liveVersionId } = await lockFlow(scope, id);
  await tx.flow.updateMany({
    where: { id, archivedAt: null },
    data: { archivedAt: now, liveVersionId: null, pausedAt: null },
  });
  if (liveVersionId) await recordFlowChange(scope, id);
  await tx.trigger.deleteMany({ where: { flowId: id } });
  await cancelRuns(scope, { flowId: id }, "The flow was archived.");
  return { id };
}

export async function unarchiveFlow(scope: TenantScope, { id }: { id: string }): Promise<{ id: string }> {
  await lockFlow(scope, id);
  await scope.tx.flow.updateMany({ where: { id }, data: { archivedAt: null } });
  return { id };
}
