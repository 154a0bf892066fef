import { isCheckoutEvent } from "@/flow/orders/checkout-endings";
import { type ConsentChange, recordConsent, withdrawTicks } from "@/server/audience";
import type { CheckoutRow } from "@/server/commerce";
import type { Event, TenantScope } from "@/server/platform/db";
import type { IncomingEvent } from "./read-event";

/** A tick in a checkout is kept under a source of its own, as it stands only while the box stays ticked. */
const checkoutSource = (source: string | null): string => `${source} checkout`;

/** What a slice's events say of consent. */
export class ConsentEffects {
  private changes: ConsentChange[] = [];
  private readonly withdrawn: { contactId: string; source: string; since: Date }[] = [];

  add(row: Event, { name, identity, consent }: IncomingEvent, contactId: string): void {
    if (!consent) return;
    const { email, explicit, at, sms, smsAt } = consent;
    const source = isCheckoutEvent(name) ? checkoutSource(row.source) : (row.source ?? "");
    if (email)
      this.changes.push({
        contactId,
        address: identity.email,
        consent: email,
        explicit,
        at: at ?? row.occurredAt,
        source,
      });
    if (sms)
      this.changes.push({
        contactId,
        channel: "sms",
        consent: sms,
        explicit: !!smsAt,
        at: smsAt ?? row.occurredAt,
        source,
      });
  }

  /** Takes back the tick that was given in a checkout. */
  withdraw(row: Event, { contactId, startedAt: since }: CheckoutRow): void {
    const source = checkoutSource(row.source);
    this.withdrawn.push({ contactId, source, since });
    this.changes = this.changes.filter((one) => one.contactId !== contactId || one.source !== source || one.at < since);
  }

  async save(scope: TenantScope, asMerged: (contactId: string) => string): Promise<void> {
    await withdrawTicks(
      scope,
      this.withdrawn.map((one) => ({ ...one, contactId: asMerged(one.contactId) })),
    );
    await recordConsent(
      scope,
      this.changes.map((one) => ({ ...one, contactId: one.contactId && asMerged(one.contactId) })),
    );
  }
}
