import type { ContactFacts, PastEvent, PastMessage } from "../facts";
import type { RunContext } from "../interpreter/run-state";
import { OrderLedger } from "./order-ledger";
import { contactWith, type ProfileValues } from "./profile";
import type { BacktestSetup, ContactHistory, HistoryEntry } from "./setup";

/** One contact's data up to the replay's current time. Rules read only from here, so they cannot see the future. */
export class ReplayedContact {
  readonly events: PastEvent[] = [];
  readonly ledger = new OrderLedger();
  values: ProfileValues;
  private facts: ContactFacts | undefined;

  constructor(
    private readonly setup: BacktestSetup,
    private readonly history: ContactHistory,
    private readonly messages: readonly PastMessage[],
  ) {
    this.values = history.values;
  }

  get contact(): ContactFacts | null {
    return this.history.contact && (this.facts ??= contactWith(this.history.contact, this.values));
  }

  change(set: ProfileValues): void {
    this.values = { ...this.values, ...set };
    this.facts = undefined;
  }

  /**
   * Applies everything but a refund. The caller applies that after the refund's event has had its chance to start a
   * run.
   */
  add({ at, set, order, change, event }: HistoryEntry): void {
    if (set) this.change(set);
    if (order) this.ledger.add(order, at);
    if (change) this.ledger.change(change);
    if (event) this.events.push({ name: event.name, properties: event.properties, at });
  }

  runContextAt(now: number): RunContext {
    const known = (at: number | null): number | null => (at !== null && at <= now ? at : null);
    return {
      ...this.setup.runContext,
      now: new Date(now),
      contact: this.contact,
      orders: this.ledger.orders,
      refunds: this.ledger.lineRefunds,
      reorderIntervals: this.setup.reorderHistory?.(new Date(now)),
      events: this.events,
      messages: this.messages
        .filter(({ received }) => received <= now)
        .map((message) => ({ ...message, opened: known(message.opened), clicked: known(message.clicked) })),
    };
  }
}
