import { v7 as newId } from "uuid";
import type { JsonObject } from "@/flow/json";
import { insertRows, updateRows } from "../db/bulk";
import type { Contact } from "../db/generated/client";
import type { Scope } from "../db/scope";

export interface Identity {
  /** Known only for an event that a flow emitted. */
  contactId?: string;
  userId?: string;
  anonymousId?: string;
  email?: string;
}

export type Profile = Partial<Pick<Contact, "email" | "firstName" | "lastName" | "phone" | "timezone">> & {
  attributes: JsonObject;
};

/** The contacts that a set of events is about, changed in memory event by event and saved once. */
export class ContactBook {
  private readonly byExternalId = new Map<string, Contact>();
  private readonly byAnonymousId = new Map<string, Contact>();
  private readonly byEmail = new Map<string, Contact[]>();
  private readonly created = new Set<Contact>();
  private readonly changed = new Set<Contact>();

  private constructor(
    private readonly scope: Scope,
    /** The contacts that existed before. */
    readonly known: Contact[],
  ) {
    for (const contact of known) this.index(contact);
  }

  static async open(scope: Scope, identities: Identity[]): Promise<ContactBook> {
    const all = (key: keyof Identity): string[] => identities.flatMap((identity) => identity[key] ?? []);
    const contacts = await scope.tx.$queryRaw<Contact[]>`
      SELECT * FROM contacts WHERE "externalId" = ANY(${all("userId")}::text[])
      UNION SELECT * FROM contacts WHERE email = ANY(${all("email")}::text[])
      UNION SELECT * FROM contacts WHERE "anonymousId" = ANY(${all("anonymousId")}::text[])
      UNION SELECT * FROM contacts WHERE id = ANY(${all("contactId")}::uuid[])
      ORDER BY id`;
    return new ContactBook(scope, contacts);
  }

  /** Finds the contact by external id, then address, then anonymous id, but never one who is known to be someone else. */
  resolve({ contactId, userId, anonymousId, email }: Identity): Contact {
    const free = (contact: Contact): boolean => !userId || contact.externalId === null;
    const visitor = anonymousId ? this.byAnonymousId.get(anonymousId) : undefined;
    const contact =
      (contactId ? this.known.find(({ id }) => id === contactId) : undefined) ??
      (userId ? this.byExternalId.get(userId) : undefined) ??
      (email ? this.byEmail.get(email)?.find((found) => found.email === email && free(found)) : undefined) ??
      (visitor && free(visitor) && (!email || visitor.email === null) ? visitor : undefined) ??
      this.create();
    this.assign(contact, { externalId: userId, anonymousId: contact.anonymousId ?? anonymousId });
    return contact;
  }

  /** A trait that is null is removed. One that is absent is left alone. */
  update(contact: Contact, { attributes, ...fields }: Profile): void {
    this.assign(contact, fields);
    if (Object.keys(attributes).length === 0) return;
    const merged = Object.entries({ ...(contact.attributes as JsonObject), ...attributes }).filter(
      ([, value]) => value !== null,
    );
    this.assign(contact, { attributes: Object.fromEntries(merged) as Contact["attributes"] });
  }

  async save(): Promise<void> {
    await insertRows(this.scope.tx, "contacts", [...this.created]);
    // Consent is not among these, so that an opt-out made meanwhile is never overwritten.
    const changes = [...this.changed].map(
      ({ id, externalId, anonymousId, email, firstName, lastName, phone, timezone, attributes }) => ({
        id,
        externalId,
        anonymousId,
        email,
        firstName,
        lastName,
        phone,
        timezone,
        attributes,
      }),
    );
    await updateRows(this.scope.tx, "contacts", changes);
  }

  private assign(contact: Contact, fields: Partial<Contact>): void {
    const changes = Object.entries(fields).filter(
      ([key, value]) => value !== undefined && value !== contact[key as keyof Contact],
    );
    if (changes.length === 0) return;
    Object.assign(contact, Object.fromEntries(changes));
    if (!this.created.has(contact)) this.changed.add(contact);
    this.index(contact);
  }

  private index(contact: Contact): void {
    const { externalId, anonymousId, email } = contact;
    if (externalId) this.byExternalId.set(externalId, contact);
    if (anonymousId) this.byAnonymousId.set(anonymousId, contact);
    const sharing = (email && this.byEmail.get(email)) || [];
    if (email && !sharing.includes(contact)) this.byEmail.set(email, [...sharing, contact]);
  }

  private create(): Contact {
    const contact: Contact = {
      tenantId: this.scope.tenant.id,
      id: newId(),
      externalId: null,
      anonymousId: null,
      email: null,
      firstName: null,
      lastName: null,
      phone: null,
      timezone: null,
      attributes: {},
      emailConsent: "unknown",
      emailConsentAt: null,
      emailConsentSource: null,
      createdAt: this.scope.now,
    };
    this.created.add(contact);
    return contact;
  }
}
