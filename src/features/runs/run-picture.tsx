import { useMemo } from "react";
import { FlowPicture } from "@/features/canvas/flow-picture";
import type { RunPath } from "@/features/canvas/picture";
import type { Run } from "./run-status";

const STATES = {
  running: "active",
  waiting: "active",
  failed: "failed",
  exited: "stopped",
  cancelled: "stopped",
} as const;

export function RunPicture({ run: { picture, steps, status, nodeId } }: { run: Run }) {
  const path = useMemo(
    (): RunPath => ({
      steps,
      current: nodeId && status !== "completed" ? { nodeId, state: STATES[status] } : undefined,
    }),
    [steps, status, nodeId],
  );
  return <FlowPicture definition={picture.definition} cards={picture.cards} path={path} />;
}
