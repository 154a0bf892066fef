import { DELIVERY_JOBS, RequestError } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { scheduleTriggers } from "../triggers/schedule-triggers";
import { recordFlowChange } from "./record-flow-change";
import { lockFlow } from "./save-flow";

/** Every job skips a paused flow, so nobody enters, runs do not advance and queued messages stay queued. */
export async function pauseFlow(scope: TenantScope, { id }: { id: string }): Promise<{ id: string }> {
  const flow = await lockFlow(scope, id);
  if (!flow.liveVersionId) throw new RequestError("CONFLICT", "Only a live flow can be paused.");
  if (flow.pausedAt) return { id };
  await scope.tx.flow.updateMany({ where: { id }, data: { pausedAt: scope.now } });
  await recordFlowChange(scope, id);
  return { id };
}

export async function resumeFlow(scope: TenantScope, { id }: { id: string }): Promise<{ id: string }> {
  if (!(await lockFlow(scope, id)).pausedAt) return { id };
  await scope.tx.flow.updateMany({ where: { id }, data: { pausedAt: null } });
  await recordFlowChange(scope, id);
  // Scheduled times that fell during the pause are skipped, just as events during the pause start no runs.
  await scheduleTriggers(scope, id);
  scope.wake({ job: "perform-steps" });
  scope.wake({ job: "advance-runs" });
  for (const job of Object.values(DELIVERY_JOBS)) scope.wake({ job });
  return { id };
}
