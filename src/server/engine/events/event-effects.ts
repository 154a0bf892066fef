import { type Catalogue, itemsInTrigger } from "@/flow/orders/catalogue";
import { contactFacts, ContactWriter, markStale, type StaleMark } from "@/server/audience";
import { loadCatalogue } from "@/server/commerce";
import { type Contact, type Event, type TenantScope, updateRows, WriteConflict } from "@/server/platform/db";
import { RunStarter } from "../3-start-runs";
import { loadLiveFlows } from "../flows/load-programs";
import { withNormalisedPhone } from "../intents/change-contacts";
import { CheckoutEffects } from "../orders/checkout-effects";
import { endReplenishmentRuns } from "../orders/end-replenishment-runs";
import { OrderEffects } from "../orders/order-effects";
import { signalAwaitedEvents } from "../runs/signal-awaited-events";
import { ConsentEffects } from "./consent-effects";
import type { IncomingEvent } from "./read-event";
import { UnsettledPeople } from "./unsettled-people";

function catalogueFor(scope: TenantScope, events: IncomingEvent[]): Promise<Catalogue> {
  return loadCatalogue(scope, () =>
    events.flatMap(({ name, properties, order }) =>
      name ? itemsInTrigger({ order, event: { name, properties } }) : [],
    ),
  );
}

/** Applies events in memory, in order, so that each new run sees the data as it was just after its own event. */
export class EventEffects {
  readonly results: Pick<Event, "id" | "status" | "reason" | "contactId">[] = [];
  /** Set once an order has changed hands. Only saving shows whose runs it takes along, so no later event can go first. */
  mustSave = false;
  private readonly unsettled: UnsettledPeople;
  private readonly consents = new ConsentEffects();
  private readonly buyerIds: string[] = [];
  private readonly changes: StaleMark[] = [];

  private constructor(
    private readonly scope: TenantScope,
    private readonly contacts: ContactWriter,
    private readonly orders: OrderEffects,
    private readonly checkouts: CheckoutEffects,
    private readonly runStarter: RunStarter,
    /**
     * Whether any live flow sends replenishment reminders. If none does, a reorder is noticed only when its reminder is
     * due.
     */
    private readonly replenishes: boolean,
  ) {
    this.unsettled = new UnsettledPeople(contacts, orders.writer, checkouts.writer);
    runStarter.runContexts.useRefunds(orders.writer.refunds);
    contacts.onMerge = (fromId, intoId) => runStarter.merge(fromId, intoId);
    contacts.recordsProfileChanges = false;
  }

  static async load(scope: TenantScope, events: IncomingEvent[]): Promise<EventEffects> {
    const catalogue = await catalogueFor(scope, events);
    const orders = await OrderEffects.load(scope, events, catalogue);
    const checkouts = await CheckoutEffects.load(scope, events);
    const ownerIds = events.flatMap(({ refund, change, checkoutId = "" }) => [
      ...[orders.writer.buyerOf(refund?.orderId ?? change?.orderId ?? "") ?? []].flat(),
      ...checkouts.writer.open(checkoutId).map(({ contactId }) => contactId),
    ]);
    const contacts = await ContactWriter.load(scope, [
      ...events.map(({ identity }) => identity),
      ...ownerIds.map((contactId) => ({ contactId })),
    ]);
    // One who is not there was merged by another worker after the order or the checkout was read.
    if (ownerIds.some((id) => !contacts.find(id))) throw new WriteConflict();
    const names = new Set(events.map((event) => event.name));
    const live = await loadLiveFlows(scope);
    const flows = live.filter(({ program }) =>
      program.triggers.some(({ spec }) => spec.on === "event" && names.has(spec.name)),
    );
    const runStarter = await RunStarter.load(
      scope,
      flows,
      contacts.existing.map((contact) => contact.id),
    );
    runStarter.catalogue =
      flows.length > 0 && events.some(({ change }) => change && !change.content.items)
        ? await catalogueFor(
            scope,
            events.map((event) => ({
              ...event,
              order: event.order ?? orders.writer.find(event.change?.orderId ?? "")?.order,
            })),
          )
        : catalogue;
    const replenishes = live.some(({ program }) => program.replenishes);
    return new EventEffects(scope, contacts, orders, checkouts, runStarter, replenishes);
  }

  skip(id: string, status: "rejected" | "duplicate", reason: string): void {
    this.results.push({ id, status, reason, contactId: null });
  }

  /** Leaves the event pending if it may depend on what is not yet saved. */
  apply(row: Event, event: IncomingEvent): void {
    if (this.unsettled.holdBack({ row, event })) return;
    const { name, properties, refund, change, notes } = event;
    const { contacts, orders, runStarter } = this;
    if (event.order && orders.writer.find(event.order.id))
      return this.skip(row.id, "duplicate", `Order ${event.order.id} was already recorded.`);
    const closedBy = this.checkouts.closedBy(row, event);
    if (closedBy) return this.skip(row.id, "duplicate", `This checkout had already become order ${closedBy}.`);

    const lineage = row.lineage.length ? row.lineage : undefined;
    const formerBuyerId = change?.changesBuyer ? orders.writer.buyerOf(change.orderId) : undefined;
    const buyer = contacts.find(orders.buyerFor(event));
    const contact = buyer ?? this.contactOf(event, row.occurredAt);
    let { order } = event;
    let starts = true;
    if (contact) {
      // A store repeats the buyer's details, as they were at the order, with all that later happens to it.
      if (!(buyer && event.storeId)) this.applyProfile(row, event, contact);
      starts = this.applyCheckout(row, event, contact);
      if (order) runStarter.runContexts.addOrder(contact.id, orders.purchase(row, order, contact.id, event.storeId));
      if (order && this.replenishes) this.buyerIds.push(contact.id);
      if (change) order = orders.change(row, event, change, contact.id);
      if (name) runStarter.runContexts.addEvent(contact.id, { name, at: row.occurredAt.getTime(), properties });
      for (const contactId of [contact.id, formerBuyerId ?? []].flat())
        this.changes.push({ contactId, quiet: row.historic, lineage });
    }
    if (refund) orders.refund({ ...refund, key: refund.key ?? row.id }, contact?.id);
    const mayLetIn = refund && contact && runStarter.isKeptOut(contact.id);
    if (mayLetIn || change?.kind === "edited" || change?.kind === "reinstated") this.unsettled.add({ row, event });
    if (change?.changesBuyer) this.mustSave = true;

    const trigger = { event: { name: name ?? "", properties }, order, lineage };
    const updates = name && starts ? runStarter.startForEvent(row, contact && contactFacts(contact), trigger) : [];
    if (contact)
      for (const update of updates)
        contacts.overwrite(contact, withNormalisedPhone(this.scope, update), row.occurredAt);
    this.results.push({
      id: row.id,
      status: "processed",
      reason: notes.join(" ") || null,
      contactId: contact?.id ?? null,
    });
  }

  /** Events from contactless runs have no contact. */
  private contactOf({ identity }: IncomingEvent, at: Date): Contact | null {
    const isNamed = identity.userId || identity.anonymousId || identity.email;
    return this.contacts.find(identity.contactId) ?? (isNamed ? this.contacts.resolve(identity, at) : null);
  }

  private applyProfile(row: Event, event: IncomingEvent, contact: Contact): void {
    const { identity, profile, notes } = event;
    const email = profile.email ?? (contact.email ? undefined : identity.email);
    this.contacts.update(contact, { ...profile, email }, notes, row.occurredAt);
    this.consents.add(row, event, contact.id);
  }

  /** Returns false if the checkout's earlier runs go on, in place of new ones. */
  private applyCheckout(row: Event, event: IncomingEvent, contact: Contact): boolean {
    if (!event.checkoutId) return true;
    const { closed, resumes } = this.checkouts.apply(row, event, contact.id);
    const unticked = event.untickedBox ? [...closed, ...this.checkouts.writer.open(event.checkoutId)] : [];
    const moved = event.storeId ? closed.filter(({ orderId }) => !orderId) : [];
    for (const checkout of [...unticked, ...moved]) {
      this.consents.withdraw(row, checkout);
      this.changes.push({ contactId: checkout.contactId, quiet: row.historic });
    }
    if (closed.some(({ contactId }) => this.runStarter.isKeptOut(contactId))) this.unsettled.add({ row, event });
    if (resumes) event.notes.push("The checkout is back under this address, and its earlier runs go on.");
    return !resumes;
  }

  async save(): Promise<void> {
    const { scope } = this;
    await this.contacts.save(async () => {
      await this.orders.writer.save();
      await this.checkouts.writer.save();
      await updateRows(scope.tx, "events", this.results);
      await this.runStarter.save();
    });
    const asMerged = (contactId: string): string => this.contacts.find(contactId)?.id ?? contactId;
    await this.consents.save(scope, asMerged);
    await this.orders.settle(asMerged);
    await this.checkouts.settle(asMerged);
    await endReplenishmentRuns(scope, this.buyerIds.map(asMerged));
    const changes = this.changes.map((change) => ({
      ...change,
      contactId: change.contactId && asMerged(change.contactId),
    }));
    await markStale(scope, changes);
    await signalAwaitedEvents(
      scope,
      changes.map(({ contactId }) => contactId),
    );
  }
}
