import type { RunState } from "@/flow/interpreter/run-state";
import type { Run } from "../db/generated/client";

/** A row of `runs` with its JSON columns typed. */
export type StoredRun = Omit<Run, keyof RunState> & RunState;

export type RunIdentity = Pick<StoredRun, "id" | "flowId" | "cohortId" | "contactId" | "trigger">;

/** The flows that led to whatever this run brings about, its own last. */
export function lineageThrough({ trigger, flowId }: RunIdentity): string[] {
  return [...(trigger.lineage ?? []), flowId];
}
