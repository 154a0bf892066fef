import type { MessageIntent } from "../intents";
import type { RunState, WakeSignal } from "../interpreter/run-state";
import type { Simulation } from "../interpreter/simulate";

export type MessageOutcome =
  "sent" | "pending" | "consent" | "suppressed" | "topic" | "duplicate" | "cap" | "noAddress" | "held" | "exit";

export interface ReplayedMessage {
  intent: MessageIntent & { nodeId: string };
  run: ReplayedRun;
  queuedAt: number;
  /** While the message is pending, when it is next due. Afterwards, when its outcome was decided. */
  at: number;
  fate: MessageOutcome;
  reason: string | null;
  postponedBy: Set<"quietHours" | "cap">;
}

export interface ReplayedRun extends Pick<Simulation, "steps" | "intents"> {
  state: RunState;
  startedAt: number;
  outcome: "waiting" | "completed" | "exited" | "heldOut" | "cancelled" | "failed";
  endReason?: string;
  messages: ReplayedMessage[];
  wakeAt: number;
  /** The signal passed to the interpreter at `wakeAt`. Undefined means that the wait times out. */
  signal?: WakeSignal;
  /** An index into the contact's events. Only events from this index on can end a wait. */
  nextEvent: number;
}
