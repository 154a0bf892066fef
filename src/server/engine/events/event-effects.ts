import {
  type ConsentChange,
  contactFacts,
  ContactWriter,
  markStale,
  recordConsent,
  type StaleMark,
} from "@/server/audience";
import { type IncomingRefund, OrderWriter } from "@/server/commerce";
import { type Contact, type Event, type TenantScope, updateRows, WriteConflict } from "@/server/platform/db";
import { RunStarter } from "../3-start-runs";
import { loadLiveFlows } from "../flows/load-programs";
import { withNormalisedPhone } from "../intents/change-contacts";
import { applyRefunds, recordRefunds } from "../orders/apply-refunds";
import { endReplenishmentRuns } from "../orders/end-replenishment-runs";
import { signalAwaitedEvents } from "../runs/signal-awaited-events";
import { type IncomingEvent, orderIdOf } from "./read-event";

/** Applies events in memory, in order, so that each new run sees the data as it was just after its own event. */
export class EventEffects {
  readonly results: Pick<Event, "id" | "status" | "reason" | "contactId">[] = [];
  /** Refunds end runs only as they are saved. This is set when a later event's entry may depend on that. */
  mustSave = false;
  private readonly orderIds: string[] = [];
  private readonly refunds: (IncomingRefund & { key: string })[] = [];
  private readonly consents: ConsentChange[] = [];
  private readonly buyerIds: string[] = [];
  private readonly changes: StaleMark[] = [];

  private constructor(
    private readonly scope: TenantScope,
    private readonly contacts: ContactWriter,
    private readonly orders: OrderWriter,
    private readonly runStarter: RunStarter,
    /**
     * Whether any live flow sends replenishment reminders. If none does, a reorder is noticed only when its reminder is
     * due.
     */
    private readonly replenishes: boolean,
  ) {
    runStarter.runContexts.useRefunds(orders.refunds);
    contacts.onMerge = (fromId, intoId) => runStarter.merge(fromId, intoId);
    contacts.recordsProfileChanges = false;
  }

  static async load(scope: TenantScope, events: IncomingEvent[]): Promise<EventEffects> {
    const orders = await OrderWriter.load(scope, events.flatMap(orderIdOf));
    const contacts = await ContactWriter.load(
      scope,
      events.map(({ identity, refund }) =>
        refund ? { ...identity, contactId: orders.buyerOf(refund.orderId) } : identity,
      ),
    );
    // A buyer who is not there was merged by another worker after the order was read.
    const buyerIds = events.flatMap(({ refund }) => (refund && orders.buyerOf(refund.orderId)) ?? []);
    if (buyerIds.some((id) => !contacts.find(id))) throw new WriteConflict();
    const names = new Set(events.map((event) => event.name));
    const live = await loadLiveFlows(scope);
    const flows = live.filter(({ program }) =>
      program.triggers.some(({ spec }) => spec.on === "event" && names.has(spec.name)),
    );
    return new EventEffects(
      scope,
      contacts,
      orders,
      await RunStarter.load(
        scope,
        flows,
        contacts.existing.map((contact) => contact.id),
      ),
      live.some(({ program }) => program.replenishes),
    );
  }

  skip(id: string, status: "rejected" | "duplicate", reason: string): void {
    this.results.push({ id, status, reason, contactId: null });
  }

  apply(row: Event, event: IncomingEvent): void {
    const { identity, profile, name, properties, order, refund, consent, notes } = event;
    const { contacts, runStarter } = this;
    if (order && this.orders.buyerOf(order.id))
      return this.skip(row.id, "duplicate", `Order ${order.id} was already recorded.`);

    const contact = this.contactOf(event, row.occurredAt);
    const lineage = row.lineage.length ? row.lineage : undefined;
    if (contact) {
      const email = profile.email ?? (contact.email ? undefined : identity.email);
      contacts.update(contact, { ...profile, email }, notes, row.occurredAt);
      if (order) runStarter.runContexts.addOrder(contact.id, this.orders.add(contact.id, order, row.occurredAt));
      if (order && this.replenishes) this.buyerIds.push(contact.id);
      if (name) runStarter.runContexts.addEvent(contact.id, { name, at: row.occurredAt.getTime(), properties });
      if (consent)
        this.consents.push({
          contactId: contact.id,
          address: identity.email,
          consent: consent.email,
          explicit: consent.explicit,
          at: row.occurredAt,
          source: row.source ?? "",
        });
      this.changes.push({ contactId: contact.id, quiet: row.historic, lineage });
    }
    if (refund) this.refunds.push({ ...refund, key: refund.key ?? row.id });
    if (refund?.lines)
      this.orders.noteRefund(refund.orderId, { ...refund, lines: refund.lines, key: refund.key ?? row.id });
    if (refund && contact && runStarter.isKeptOut(contact.id)) this.mustSave = true;
    this.orderIds.push(...orderIdOf(event));

    const changes = name
      ? runStarter.startForEvent(row, contact && contactFacts(contact), { event: { name, properties }, order, lineage })
      : [];
    if (contact)
      for (const change of changes)
        contacts.overwrite(contact, withNormalisedPhone(this.scope, change), row.occurredAt);
    this.results.push({
      id: row.id,
      status: "processed",
      reason: notes.join(" ") || null,
      contactId: contact?.id ?? null,
    });
  }

  /** A refund belongs to its order's buyer. Events from contactless runs have no contact. */
  private contactOf({ identity, refund }: IncomingEvent, at: Date): Contact | null {
    const known = this.contacts.find(refund ? this.orders.buyerOf(refund.orderId) : identity.contactId);
    return (
      known ?? (identity.userId || identity.anonymousId || identity.email ? this.contacts.resolve(identity, at) : null)
    );
  }

  async save(): Promise<void> {
    const { scope } = this;
    await this.contacts.save(async () => {
      await this.orders.save();
      await updateRows(scope.tx, "events", this.results);
      await this.runStarter.save();
    });
    const asMerged = <Row extends { contactId: string | null }>(row: Row): Row => ({
      ...row,
      contactId: this.contacts.find(row.contactId ?? "")?.id ?? null,
    });
    await recordConsent(scope, this.consents.map(asMerged));
    await recordRefunds(scope, this.refunds);
    await applyRefunds(scope, this.orderIds);
    await endReplenishmentRuns(
      scope,
      this.buyerIds.flatMap((id) => this.contacts.find(id)?.id ?? []),
    );
    const changes = this.changes.map(asMerged);
    await markStale(scope, changes);
    await signalAwaitedEvents(
      scope,
      changes.map(({ contactId }) => contactId),
    );
  }
}
