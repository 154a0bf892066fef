import { earliestValues, type ProfileEdit, valuesOf } from "@/flow/backtest/profile";
import type { ContactHistory, HistoryEntry } from "@/flow/backtest/setup";
import { PURCHASE_EVENT } from "@/flow/facts";
import { contactFacts } from "@/server/audience";
import type { Contact } from "@/server/platform/db";
import type { LoadedEvent } from "./load-events";
import type { PlacedOrder } from "./load-orders";

const byTime = (a: { at: number }, b: { at: number }): number => a.at - b.at;

/**
 * Adds the contact's current consent to the changes. Consent set at creation, as by an import, has no date of its own.
 */
function withConsent(contact: Contact, changes: ProfileEdit[]): ProfileEdit[] {
  const present = (["emailConsent", "smsConsent"] as const)
    .filter((key) => contact[key] !== "unknown")
    .map((key): ProfileEdit => ({
      at: (contact[`${key}At`] ?? contact.createdAt).getTime(),
      set: { [key]: contact[key] },
    }));
  const isConsent = ({ set }: ProfileEdit): boolean => "emailConsent" in set || "smsConsent" in set;
  return [...changes, ...present].map((edit) =>
    isConsent(edit) && edit.at === contact.createdAt.getTime() ? { ...edit, first: true } : edit,
  );
}

function importedPurchase({ at, order }: PlacedOrder): HistoryEntry {
  const { id, total, currency, items } = order;
  return { at, order, event: { name: PURCHASE_EVENT, properties: { order_id: id, total, currency, products: items } } };
}

/**
 * Merges a contact's events, orders and profile changes into one timeline. `isReplaced` selects the real events that
 * the replay generates itself.
 */
export function assembleHistory(
  contact: Contact,
  stored: { events: LoadedEvent[]; orders: PlacedOrder[]; changes: ProfileEdit[]; closings: HistoryEntry[] },
  flowId: string,
  isReplaced: (event: NonNullable<HistoryEntry["event"]>) => boolean,
): Pick<ContactHistory, "contact" | "values" | "happenings"> {
  const imported = new Map(stored.orders.map((placed) => [placed.order.id, placed]));
  const changes = withConsent(contact, stored.changes);
  let emailKnownAt = changes.find(({ set }) => "email" in set)?.at ?? Infinity;
  const changed = new Set(stored.events.map(({ change }) => change?.orderId));
  const events = stored.events.map(
    ({ at, set, event, refund, change, orderThen, orderId = "", fallbackEmail: spareEmail }): HistoryEntry => {
      // The stored order is as it is today.
      const present = imported.get(orderId)?.order;
      const order = (present && changed.has(orderId) && orderThen?.()) || present;
      imported.delete(orderId);
      const traits = at < emailKnownAt && spareEmail ? { email: spareEmail, ...set } : set;
      if (traits?.email) emailKnownAt = Math.min(emailKnownAt, at);
      return { at, set: traits, order, refund, change, event: event && isReplaced(event) ? undefined : event };
    },
  );

  const [initial, later] = [changes.filter(({ first }) => first), changes.filter(({ first }) => !first)];
  const edits = [
    ...initial,
    ...events.flatMap(({ at, set }): ProfileEdit[] => (set ? [{ at, set }] : [])),
    ...later,
  ].sort(byTime);
  const happenings = [
    ...initial,
    ...events,
    ...stored.closings,
    ...later.filter((edit) => edit.flowId !== flowId),
    ...[...imported.values()].map(importedPurchase),
    ...stored.orders.flatMap(({ at, refunds }) => refunds.map((refund) => ({ at, refund }))),
  ].sort(byTime);
  const values = earliestValues(valuesOf(contactFacts(contact)), edits);
  // For backfilled or imported history, assume that the contact's name and email were already known at the time.
  for (const key of ["email", "firstName", "lastName"]) {
    const given = edits.find(({ set }) => set[key]);
    if (!given || values[key]) continue;
    const isBackfilled =
      [...imported.values()].some(({ at }) => at < given.at) ||
      stored.events.some(({ at, receivedAt }) => at < given.at && receivedAt >= given.at);
    if (isBackfilled) values[key] = given.set[key];
  }
  const createdAt = new Date(Math.min(contact.createdAt.getTime(), happenings[0]?.at ?? Infinity)).toISOString();
  return {
    contact: { id: contact.id, externalId: contact.externalId, createdAt },
    values,
    happenings,
  };
}
