import type { TriggerSpec } from "@/flow/node-type";
import { listSegmentCandidates } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";
import { RunStarter } from "../3-start-runs";
import { enterContacts, type TriggerFiring } from "./enter-contacts";

export async function fireSchedule(
  scope: TenantScope,
  firing: TriggerFiring,
  { on, segmentId }: Extract<TriggerSpec, { on: "schedule" | "once" }>,
): Promise<string | null> {
  const scheduledAt = firing.dueAt.toISOString();
  const trigger = { data: { scheduledAt }, reason: "Started on schedule." };
  if (segmentId) {
    const candidates = await listSegmentCandidates(scope, segmentId, firing.cursor, firing.limit);
    return enterContacts(scope, firing, candidates, () => ({ trigger, key: on === "once" ? on : scheduledAt }));
  }

  const runStarter = await RunStarter.load(scope, [firing.flow], []);
  runStarter.tryStart(firing.flow, firing.trigger, null, trigger);
  await runStarter.save();
  return null;
}
