import type { ContactFacts, Order, PastMessage } from "../facts";
import type { ContactChange } from "../intents";
import type { Program } from "../interpreter/program";
import type { World } from "../interpreter/run-state";
import type { JsonObject } from "../json";
import type { Pacing } from "../pacing";
import type { Assumptions } from "./assumptions";
import type { PastRefund } from "./order-ledger";
import type { Values } from "./profile";

/** The period, in milliseconds. `to` is not part of it. */
export interface Period {
  from: number;
  to: number;
  /** The tenant's days that it touches, with when each begins. */
  days: { date: string; start: number }[];
}

/** What the replays of all contacts through one definition have in common. */
export interface Stage extends Period {
  flowId: string;
  program: Program;
  world: World;
  sending: Pacing & { consentPolicy: "opt-in" | "opt-out" };
  assumptions: Assumptions;
  /** When schedules and campaigns fire, in order. */
  firings: { at: number; trigger: Program["triggers"][number] }[];
  reorderHistory?: (moment: Date) => World["reorderIntervals"];
  /** A flow's change to a contact, as it would be stored. */
  asStored(change: ContactChange): ContactChange;
}

export interface ReplayedEvent {
  name: string;
  properties: JsonObject;
  source?: string | null;
  lineage?: string[];
}

/** One thing in a contact's past. Its parts take effect in this order. */
export interface Happening {
  at: number;
  set?: Values;
  order?: Order;
  event?: ReplayedEvent;
  refund?: PastRefund;
}

/** From `at` on, the address gets no message, no marketing, or none on a topic. */
export interface Bar {
  address: string;
  at: number;
  fate: "suppressed" | "consent" | "topic";
  topicId: string | null;
}

/** One contact's past, less whatever the flow under test brought about. */
export interface History {
  /** Null for the runs of a schedule that has no segment. */
  contact: Pick<ContactFacts, "id" | "externalId" | "createdAt"> | null;
  /** Before the first happening. */
  values: Values;
  /** In order of time. */
  happenings: Happening[];
  messages: PastMessage[];
  /** The marketing that other flows sent to their addresses. */
  sends: { to: string; at: number }[];
  bars: Bar[];
}
