import type { MessageIntent } from "../intents";
import type { RunState, Signal } from "../interpreter/run-state";
import type { Simulation } from "../interpreter/simulate";

export type Fate = "sent" | "pending" | "consent" | "suppressed" | "topic" | "cap" | "noAddress" | "held" | "exit";

export interface ReplayedMessage {
  intent: MessageIntent & { nodeId: string };
  run: ReplayedRun;
  queuedAt: number;
  /** When it is next due, while it is pending, and then when its fate was settled. */
  at: number;
  fate: Fate;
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
  /** What it will hear when it wakes. Without one, its time has run out. */
  signal?: Signal;
  /** Only the contact's events from this position on can end a wait. */
  nextEvent: number;
}
