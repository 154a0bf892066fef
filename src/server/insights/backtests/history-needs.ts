import { leavesIncludingSegments } from "@/flow/backtest/segment-tracker";
import { CANCEL_EVENT, CHECKOUT_EVENTS, ORDER_CHANGE_EVENTS, PURCHASE_EVENT, REFUND_EVENT } from "@/flow/facts";
import type { Program } from "@/flow/interpreter/program";
import type { RunContext } from "@/flow/interpreter/run-state";
import { isCheckoutEvent } from "@/flow/orders/checkout-endings";

/** Which parts of history the programs can read, so that a backtest loads nothing else. */
export interface HistoryNeeds {
  /** Only contacts with one of these events in the period can enter. Null if anyone can. */
  triggerEvents: string[] | null;
  /** The names of the events to load. Null to load all events. */
  events: string[] | null;
  /** Events whose properties are needed even if they happened before the period. */
  eventsWithProperties: string[];
  /** Whether line items are needed for orders placed before the period. */
  earlierOrderLines: boolean;
  messages: boolean;
  checkouts: boolean;
}

export function historyNeedsOf(programs: Program[], segments: RunContext["segments"]): HistoryNeeds {
  const specs = programs.flatMap(({ triggers }) => triggers.map(({ spec }) => spec));
  const leaves = leavesIncludingSegments(
    programs.flatMap(({ rules }) => rules),
    segments,
  );
  const filters = leaves.flatMap((leaf) => ("events" in leaf ? leaf.events : []));
  const starts = specs.flatMap((spec) => (spec.on === "event" ? spec.name : []));
  const anyoneCanEnter = specs.some((spec) =>
    spec.on === "event" ? spec.segmentId : spec.on !== "manual" && spec.on !== "webhook",
  );
  // The event that a node waits for is resolved only at run time, so read its name from the node's settings.
  const awaitedEvents = programs
    .flatMap(({ nodes }) => [...nodes.values()])
    .flatMap(({ node }) => (typeof node.config.event === "string" ? node.config.event.trim() : []));
  const checkouts = starts.some(isCheckoutEvent);
  // An order's being placed tells nothing that its purchase does not.
  const { placed: _placed, ...changes } = ORDER_CHANGE_EVENTS;
  const refunds = [REFUND_EVENT, CANCEL_EVENT, ...Object.values(changes)];
  return {
    triggerEvents: anyoneCanEnter ? null : starts,
    events: awaitedEvents.some((name) => name.includes("{{"))
      ? null
      : [
          PURCHASE_EVENT,
          ...refunds,
          ...(checkouts ? Object.values(CHECKOUT_EVENTS) : []),
          ...starts,
          ...awaitedEvents,
          ...filters.map(({ name }) => name),
        ],
    eventsWithProperties: [...refunds, ...filters.filter(({ where }) => where?.length).map(({ name }) => name)],
    earlierOrderLines:
      programs.some(({ replenishes }) => replenishes) ||
      leaves.some((leaf) => "orders" in leaf && !!(leaf.orders.skus?.length || leaf.orders.categories?.length)),
    checkouts,
    messages: leaves.some((leaf) => "messages" in leaf),
  };
}
