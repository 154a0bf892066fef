import type { ContactFacts, Order, PastMessage, ProductFacts } from "../facts";
import type { ContactChange } from "../intents";
import type { Program } from "../interpreter/program";
import type { RunContext } from "../interpreter/run-state";
import type { JsonObject } from "../json";
import type { CheckoutClosing } from "../orders/checkout-endings";
import type { OrderChange, OrderRefund } from "../orders/order-change";
import type { Pacing } from "../pacing";
import type { Assumptions } from "./assumptions";
import type { ProfileValues } from "./profile";

/** The backtest's period, in epoch milliseconds. `to` is exclusive. */
export interface BacktestPeriod {
  from: number;
  to: number;
  /** Each day that the period overlaps, with its start time, in the tenant's time zone. */
  days: { date: string; start: number }[];
}

/** The inputs shared by every contact's replay of one flow definition. */
export interface BacktestSetup extends BacktestPeriod {
  flowId: string;
  program: Program;
  runContext: RunContext;
  sending: Pacing & { consentPolicy: "opt-in" | "opt-out" };
  assumptions: Assumptions;
  /** When schedules and campaigns fire, in order. */
  firings: { at: number; trigger: Program["triggers"][number] }[];
  reorderHistory?: (moment: Date) => RunContext["reorderIntervals"];
  /** Converts a flow's change to a contact into the form in which it would be stored. */
  asStored(change: ContactChange): ContactChange;
}

export interface ReplayedEvent {
  name: string;
  properties: JsonObject;
  source?: string | null;
  lineage?: string[];
}

/** One entry in a contact's history. Its parts are applied in the order listed. */
export interface HistoryEntry {
  at: number;
  set?: ProfileValues;
  order?: Order;
  event?: ReplayedEvent;
  change?: OrderChange;
  product?: ProductFacts;
  refund?: OrderRefund;
  closing?: CheckoutClosing;
}

/** From `at` on, the address is suppressed, gets no marketing after an opt-out or a complaint, or not one topic. */
export interface SendBlock {
  address: string;
  at: number;
  fate: "suppressed" | "consent" | "complaint" | "topic";
  topicId: string | null;
}

/** One contact's history, excluding anything caused by the flow being backtested. */
export interface ContactHistory {
  /** Null for the runs of a schedule that has no segment. */
  contact: Pick<ContactFacts, "id" | "externalId" | "createdAt"> | null;
  /** The contact's values before the first history entry. */
  values: ProfileValues;
  /** In order of time. */
  happenings: HistoryEntry[];
  messages: PastMessage[];
  /** Marketing messages that other flows sent to the contact's addresses. They count towards the frequency cap. */
  sends: { to: string; at: number }[];
  bars: SendBlock[];
}
