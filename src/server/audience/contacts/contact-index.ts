import type { Contact } from "@/server/platform/db";
import { factTimesOf } from "./fact-times";
import type { ContactIdentity } from "./identity";
import type { LockedContacts } from "./lock-contacts";

const emailTime = (contact: Contact): number => factTimesOf(contact).email ?? 0;

/** A customer id is its store's prefix and a number, as in `shopify:77`. */
const storeOf = (customerId: string): string => customerId.slice(0, customerId.lastIndexOf(":") + 1);

/** Says which of a batch's contacts an identity means, and which others it shows to be the same person. */
export class ContactIndex {
  readonly mergedInto = new Map<string, string>();
  readonly visitors: Map<string, string>;
  private readonly byId = new Map<string, Contact>();
  private readonly byExternalId: Map<string, string>;
  private readonly byEmail = new Map<string, Contact[]>();

  constructor({ contacts, visitors, formerIds }: LockedContacts) {
    this.visitors = visitors;
    this.byExternalId = new Map(formerIds.map(({ externalId, contactId }) => [externalId, contactId]));
    for (const contact of contacts) this.add(contact);
  }

  /** Call it again whenever the contact's external id or address changes. */
  add(contact: Contact): void {
    const { id, externalId, email } = contact;
    this.byId.set(id, contact);
    if (externalId) this.byExternalId.set(externalId, id);
    const sharing = (email && this.byEmail.get(email)) || [];
    if (email && !sharing.includes(contact)) this.byEmail.set(email, [...sharing, contact]);
  }

  /** Follows merges. */
  find(id: string | undefined): Contact | undefined {
    const into = this.mergedInto.get(id ?? "");
    return into ? this.find(into) : this.byId.get(id ?? "");
  }

  /**
   * Looks by external id, a store's customer id, address and anonymous id, in that order. Contacts with different
   * external ids are never the same, nor are two customers of one store, nor contacts that share only a device.
   */
  match(identity: ContactIdentity, at: Date): { contact: Contact | undefined; same: Contact[] } {
    const { contactId, userId, anonymousId = "", email, isOwnEmail, isCustomer } = identity;
    const canTakeUserId = (contact: Contact): boolean => !userId || contact.externalId === null;
    const visitor = this.find(this.visitors.get(anonymousId));
    const customer = isCustomer ? visitor : undefined;
    const known = this.find(contactId) ?? this.find(this.byExternalId.get(userId ?? "")) ?? customer;

    // In a late event the address may be a former one, and whoever has used it since is someone else.
    const leftAt = known && known.email !== email && emailTime(known) > at.getTime() ? emailTime(known) : Infinity;
    const holders = (this.byEmail.get(email ?? "") ?? []).filter(
      (holder) =>
        holder.email === email &&
        !this.mergedInto.has(holder.id) &&
        emailTime(holder) <= leftAt &&
        (!customer || holder === customer || !this.isCustomerOf(storeOf(anonymousId), holder)),
    );
    const member = customer?.externalId === null && isOwnEmail && holders.find(({ externalId }) => externalId);
    const contact =
      (member || known) ??
      holders.find(canTakeUserId) ??
      (visitor && canTakeUserId(visitor) && (!email || visitor.email === null) ? visitor : undefined);

    const address = isOwnEmail ? email : contact?.email;
    const isSameVisitor = visitor && (isCustomer || visitor.email === null || !address || visitor.email === address);
    const same = new Set([...(isOwnEmail ? holders : []), ...(isSameVisitor ? [visitor] : [])]);
    return { contact, same: [...same].filter((other) => other !== contact && other.externalId === null) };
  }

  private isCustomerOf(store: string, contact: Contact): boolean {
    for (const [id, contactId] of this.visitors)
      if (id.startsWith(store) && this.find(contactId) === contact) return true;
    return false;
  }
}
