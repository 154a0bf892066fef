import { v7 as newId } from "uuid";
import { UNIT_MS } from "@/flow/time";
import { scheduleChore } from "../chores/schedule-chore";
import type { Scope } from "../db/scope";

/** Notes how the flow stands now, so that an event that it never saw can be explained later. */
export async function recordFlowChange(scope: Scope, flowId: string): Promise<void> {
  const { tx, now } = scope;
  await tx.$executeRaw`
    INSERT INTO flow_changes ("flowId", id, at, "versionId", paused)
    SELECT id, ${newId()}::uuid, ${now}::timestamptz, "liveVersionId", "pausedAt" IS NOT NULL FROM flows WHERE id = ${flowId}::uuid`;
  // Only a live flow refuses entries, so pruning starts here and costs events nothing.
  await scheduleChore(scope, "prune-refusals", new Date(now.getTime() + UNIT_MS.days));
}
