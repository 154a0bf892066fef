import type { ContactWriter } from "@/server/audience";
import type { CheckoutWriter, OrderWriter } from "@/server/commerce";
import { namesOf, type PendingEvent } from "./claim-events";
import { type IncomingEvent, orderIdOf } from "./read-event";

type ReadEvent = PendingEvent & { event: IncomingEvent };

/**
 * A change to an order or a checkout reaches runs and rules only as its slice is saved. This knows whom such changes
 * concern, so that their later events wait for the next slice while everyone else's go on.
 */
export class UnsettledPeople {
  private readonly names = new Set<string>();

  constructor(
    private readonly contacts: ContactWriter,
    private readonly orders: OrderWriter,
    private readonly checkouts: CheckoutWriter,
  ) {}

  add(pending: ReadEvent): void {
    for (const name of this.namesReachedBy(pending)) this.names.add(name);
  }

  /** Whether the event must wait. If it must, so must every later one that may be of the same person. */
  holdBack(pending: ReadEvent): boolean {
    const waits = this.names.size > 0 && this.namesReachedBy(pending).some((name) => this.names.has(name));
    if (waits) this.add(pending);
    return waits;
  }

  private namesReachedBy({ row, event }: ReadEvent): string[] {
    const ownerIds = [
      ...orderIdOf(event).map((id) => this.orders.buyerOf(id)),
      ...this.checkouts.of(event.checkoutId ?? "").map(({ contactId }) => contactId),
    ];
    const reached = [
      ...ownerIds.flatMap((id) => this.contacts.find(id) ?? []),
      ...this.contacts.matching(event.identity, row.occurredAt),
    ];
    return [...namesOf({ row, event }), ...reached.map(({ id }) => `contactId ${id}`)];
  }
}
