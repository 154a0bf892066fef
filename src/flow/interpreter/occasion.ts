import type { Program } from "./program";
import type { RunState } from "./run-state";

type Spec = Program["triggers"][number]["spec"];

/** Whether a trigger's marketing is meant to reach each inbox once: a campaign, a once-only flow or a schedule. */
export const sendsOnce = ({ on, reentry }: Spec): boolean => on === "once" || on === "schedule" || reentry === "once";

/** What a run's messages are meant once for: `once`, or the time that a schedule fired. Undefined if they may repeat. */
export function occasionOf(
  { triggers }: Program,
  { trigger, context }: Pick<RunState, "trigger" | "context">,
): string | undefined {
  const spec = triggers.find(({ nodeId }) => nodeId === context.trail[0]?.nodeId)?.spec;
  if (!spec || !sendsOnce(spec)) return undefined;
  return spec.on === "schedule" && spec.reentry !== "once" ? String(trigger.data?.scheduledAt) : "once";
}
