import { isDeepStrictEqual } from "node:util";
import { v7 as newId } from "uuid";
import { diffProfileValues, type ProfileValues, valuesOf } from "@/flow/backtest/profile";
import { changedTags, type ContactChange } from "@/flow/intents";
import type { JsonObject } from "@/flow/json";
import { type Contact, insertRows, type TenantScope, updateRows } from "@/server/platform/db";
import { type FieldTypes, loadFieldTypes, typedAttributes } from "../fields/field-values";
import { openContact, storedAttributes } from "../fields/sealed-contacts";
import { contactFacts } from "./contact-facts";
import type { ContactIdentity } from "./identity";
import { lockContactsOf } from "./lock-contacts";
import { mergeContacts } from "./merge-contacts";
import { recordProfileChanges } from "./profile-changes";

export type ProfileUpdate = ContactChange & Partial<Pick<Contact, "email" | "externalId">>;

const PROFILE_COLUMNS = [
  "externalId",
  "email",
  "firstName",
  "lastName",
  "phone",
  "timezone",
  "attributes",
  "tags",
  "createdAt",
] as const;

/**
 * Loads the contacts for a batch of events or import rows, changes them in memory, and writes them all in one `save`.
 * It locks them. The caller must hold the engine lock exclusively, or shared with the identity lock.
 */
export class ContactWriter {
  /** Called when one contact is merged into another. */
  onMerge?: (fromId: string, intoId: string) => void;

  /** Whether `save` records profile changes. Off for changes made by events, since the events already record them. */
  recordsProfileChanges = true;
  private readonly before = new Map<Contact, ProfileValues>();
  private readonly byId = new Map<string, Contact>();
  private readonly byExternalId = new Map<string, Contact>();
  private readonly byEmail = new Map<string, Contact[]>();
  private readonly newVisitors = new Map<string, string>();
  private readonly created = new Set<Contact>();
  private readonly changed = new Set<Contact>();
  private readonly mergedInto = new Map<string, string>();

  private constructor(
    private readonly scope: TenantScope,
    /** The contacts loaded from the database, without those created in this batch. */
    readonly existing: Contact[],
    private readonly visitors: Map<string, string>,
    private readonly fieldTypes: FieldTypes,
  ) {
    for (const contact of existing) this.index(contact);
  }

  static async load(scope: TenantScope, identities: ContactIdentity[]): Promise<ContactWriter> {
    const { contacts, visitors } = await lockContactsOf(scope, identities);
    return new ContactWriter(
      scope,
      contacts.map((contact) => openContact(scope, contact)),
      visitors,
      await loadFieldTypes(scope),
    );
  }

  /** Finds a contact by id, following merges. */
  find(id: string | undefined): Contact | undefined {
    const into = this.mergedInto.get(id ?? "");
    return into ? this.find(into) : this.byId.get(id ?? "");
  }

  /**
   * Finds the contact by external id, then email, then anonymous id, or creates one. Other contacts that the identity
   * matches are merged into it. Contacts with different external ids are never merged, nor are contacts that share a
   * device but have different emails.
   */
  resolve({ contactId, userId, anonymousId, email, isOwnEmail }: ContactIdentity): Contact {
    const canTakeUserId = (contact: Contact): boolean => !userId || contact.externalId === null;
    const contactsWithEmail = (email ? (this.byEmail.get(email) ?? []) : []).filter(
      (found) => found.email === email && !this.mergedInto.has(found.id),
    );
    const visitor = this.find(this.visitors.get(anonymousId ?? ""));
    const contact =
      this.find(contactId) ??
      this.byExternalId.get(userId ?? "") ??
      contactsWithEmail.find(canTakeUserId) ??
      (visitor && canTakeUserId(visitor) && (!email || visitor.email === null) ? visitor : this.create());
    this.assign(contact, { externalId: userId });

    const address = isOwnEmail ? email : contact.email;
    const sameVisitor = visitor && (visitor.email === null || !address || visitor.email === address) ? [visitor] : [];
    for (const other of new Set([...(isOwnEmail ? contactsWithEmail : []), ...sameVisitor]))
      if (other !== contact && other.externalId === null) this.merge(other, contact);

    if (anonymousId && this.find(this.visitors.get(anonymousId)) !== contact) {
      this.visitors.set(anonymousId, contact.id);
      this.newVisitors.set(anonymousId, contact.id);
    }
    return contact;
  }

  /**
   * Null removes a value; an absent key leaves it unchanged. An attribute that is invalid for its field is skipped,
   * with an explanation added to `notes`.
   */
  update(contact: Contact, { attributes, addTags, removeTags, ...fields }: ProfileUpdate, notes?: string[]): void {
    this.assign(contact, fields);
    if (addTags?.length || removeTags?.length)
      this.assign(contact, { tags: changedTags(contact.tags, { addTags, removeTags }) });
    if (Object.keys(attributes).length === 0) return;
    const merged = { ...(contact.attributes as JsonObject), ...typedAttributes(attributes, this.fieldTypes, notes) };
    const kept = Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null));
    if (!isDeepStrictEqual(kept, contact.attributes))
      this.assign(contact, { attributes: kept as Contact["attributes"] });
  }

  /** `saveHistory` writes rows that refer to these contacts. It runs before the merges, so they move its rows too. */
  async save(saveHistory?: () => Promise<void>): Promise<void> {
    const { tx } = this.scope;
    const stored = (contact: Contact): object => storedAttributes(this.scope, contact);
    await insertRows(
      tx,
      "contacts",
      [...this.created].map((contact) => ({ ...contact, ...stored(contact) })),
    );
    // Consent columns are not written, so that a concurrent opt-out is never overwritten.
    const changes = [...this.changed].map((contact) => ({
      id: contact.id,
      ...Object.fromEntries(PROFILE_COLUMNS.map((column) => [column, contact[column]])),
      ...stored(contact),
    }));
    await updateRows(tx, "contacts", changes);
    const visitors = [...this.newVisitors].map(([anonymousId, contactId]) => ({ anonymousId, contactId }));
    await insertRows(
      tx,
      "visitors",
      visitors,
      `ON CONFLICT ("tenantId", "anonymousId") DO UPDATE SET "contactId" = excluded."contactId"`,
    );
    if (this.recordsProfileChanges) await this.recordChanges();
    await saveHistory?.();
    await mergeContacts(
      this.scope,
      [...this.mergedInto.keys()].map((from) => ({ from, into: this.find(from)?.id ?? from })),
    );
  }

  private recordChanges(): Promise<void> {
    return recordProfileChanges(
      this.scope,
      [...this.created, ...this.changed].map((contact) => {
        const { was, set } = diffProfileValues(this.before.get(contact) ?? {}, valuesOf(contactFacts(contact)));
        return { contactId: contact.id, set, ...(this.created.has(contact) ? { first: true } : { was }) };
      }),
    );
  }

  /** Where both contacts have a value, `into` keeps its own. */
  private merge(from: Contact, into: Contact): void {
    this.mergedInto.set(from.id, into.id);
    this.assign(into, {
      ...Object.fromEntries(PROFILE_COLUMNS.map((column) => [column, into[column] ?? from[column]])),
      attributes: { ...(from.attributes as JsonObject), ...(into.attributes as JsonObject) } as Contact["attributes"],
      tags: changedTags(into.tags, { addTags: from.tags }),
      createdAt: from.createdAt < into.createdAt ? from.createdAt : into.createdAt,
    });
    this.onMerge?.(from.id, into.id);
  }

  private assign(contact: Contact, fields: Partial<Contact>): void {
    const changes = Object.entries(fields).filter(
      ([key, value]) => value !== undefined && value !== contact[key as keyof Contact],
    );
    if (changes.length === 0) return;
    if (this.recordsProfileChanges && !this.created.has(contact) && !this.before.has(contact))
      this.before.set(contact, valuesOf(contactFacts(contact)));
    Object.assign(contact, Object.fromEntries(changes));
    if (!this.created.has(contact)) this.changed.add(contact);
    this.index(contact);
  }

  private index(contact: Contact): void {
    const { id, externalId, email } = contact;
    this.byId.set(id, contact);
    if (externalId) this.byExternalId.set(externalId, contact);
    const sharing = (email && this.byEmail.get(email)) || [];
    if (email && !sharing.includes(contact)) this.byEmail.set(email, [...sharing, contact]);
  }

  private create(): Contact {
    const contact: Contact = {
      tenantId: this.scope.tenant.id,
      id: newId(),
      externalId: null,
      email: null,
      firstName: null,
      lastName: null,
      phone: null,
      timezone: null,
      attributes: {},
      secrets: null,
      tags: [],
      emailConsent: "unknown",
      emailConsentAt: null,
      emailConsentSource: null,
      emailConsentExplicit: false,
      smsConsent: "unknown",
      smsConsentAt: null,
      smsConsentSource: null,
      createdAt: this.scope.now,
    };
    this.created.add(contact);
    this.index(contact);
    return contact;
  }
}
