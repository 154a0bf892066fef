import type { RunState } from "@/flow/interpreter/run-state";
import type { Run } from "@/server/platform/db";

/** A row of `runs` with its JSON columns typed. */
export type StoredRun = Omit<Run, keyof RunState> & RunState;

export type RunIdentity = Pick<StoredRun, "id" | "flowId" | "versionId" | "cohortId" | "contactId" | "trigger">;

/** The lineage for anything that this run causes: the flows that led to the run, then its own flow. */
export function lineageThrough({ trigger, flowId }: RunIdentity): string[] {
  return [...(trigger.lineage ?? []), flowId];
}
