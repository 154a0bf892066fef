import type { App } from "../app";
import { ContactBook } from "../contacts/contact-book";
import { contactFacts } from "../contacts/contact-facts";
import { updateRows } from "../db/bulk";
import type { Event } from "../db/generated/client";
import { inTenant, lock, type Scope } from "../db/scope";
import { loadLiveFlows } from "../flows/load-programs";
import { isolatingBadData, withinBudget } from "../jobs/slice";
import { OrderBook } from "../orders/order-book";
import { Entrance } from "../runs/entrance";
import { ENGINE_LOCK, signalAwaitedEvents } from "../runs/signal-awaited-events";
import { readEmittedEvent } from "./emit-events";
import { readEvent } from "./read-event";

const SLICE = 500;

/** Gives a tenant's oldest pending events their effect: on contacts, on orders, and on the flows that they start or wake. */
export function processEvents(app: App, tenantId: string): Promise<number> {
  return isolatingBadData(
    SLICE,
    (limit, claimed) => inTenant(app, tenantId, (scope) => processSlice(scope, limit, claimed)),
    async (id, error) => {
      app.log.error({ error, tenantId, eventId: id }, "An event could not be stored and was rejected");
      const data = {
        status: "rejected",
        reason: "The database refused what this event would have changed.",
        messageId: null,
      } as const;
      await inTenant(app, tenantId, ({ tx }) => tx.event.updateMany({ where: { id, status: "pending" }, data }));
    },
  );
}

type Result = Pick<Event, "id" | "status" | "reason" | "contactId">;

async function processSlice(scope: Scope, limit: number, claimed: (id: string) => void): Promise<number> {
  await lock(scope, ENGINE_LOCK);
  const rows = await scope.tx.$queryRaw<Event[]>`
    SELECT id, seq, name, payload, historic, lineage, "contactId", "occurredAt" FROM events WHERE status = 'pending' ORDER BY seq LIMIT ${limit}`;
  if (!rows[0]) return 0;
  claimed(rows[0].id);

  const pending = rows.map((row) => ({
    row,
    event: row.lineage.length ? readEmittedEvent(row) : readEvent(row.payload, scope.tenant.currency),
  }));
  const events = pending.flatMap(({ event }) => ("refused" in event ? [] : [event]));
  const names = new Set(events.map((event) => event.name));
  const contacts = await ContactBook.open(
    scope,
    events.map((event) => event.identity),
  );
  const orders = await OrderBook.open(
    scope,
    events.flatMap((event) => event.order?.id ?? []),
  );
  const flows = (await loadLiveFlows(scope)).filter(({ program }) =>
    program.triggers.some(({ spec }) => spec.on === "event" && names.has(spec.name)),
  );
  const entrance = await Entrance.open(
    scope,
    flows,
    contacts.known.map((contact) => contact.id),
  );

  // Each event is applied in memory before the next is looked at, so a run starts on the facts as its event left them.
  const results: Result[] = [];
  for (const { row, event } of withinBudget(pending)) {
    const { id } = row;
    if ("refused" in event) {
      results.push({ id, status: "rejected", reason: event.refused, contactId: null });
    } else if (event.order && orders.has(event.order.id)) {
      results.push({
        id,
        status: "duplicate",
        reason: `Order ${event.order.id} was already recorded.`,
        contactId: null,
      });
    } else {
      const { identity, profile, name, properties, order, notes } = event;
      const lineage = row.lineage.length ? row.lineage : undefined;
      const contact = lineage && !identity.contactId ? null : contacts.resolve(identity);
      if (contact) contacts.update(contact, { ...profile, email: profile.email ?? contact.email ?? identity.email });
      if (contact && order) entrance.worlds.addOrder(contact.id, orders.add(contact.id, order, row.occurredAt));
      const changes = name
        ? entrance.offerEvent(row, contact && contactFacts(contact), { event: { name, properties }, order, lineage })
        : [];
      if (contact) for (const change of changes) contacts.update(contact, change);
      results.push({ id, status: "processed", reason: notes.join(" ") || null, contactId: contact?.id ?? null });
    }
  }

  await contacts.save();
  await orders.save();
  await updateRows(scope.tx, "events", results);
  await entrance.save();
  await signalAwaitedEvents(
    scope,
    results.map((result) => result.contactId),
  );
  return results.length;
}
