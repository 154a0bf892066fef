import { isDeepStrictEqual } from "node:util";
import { v7 as newId } from "uuid";
import { attributeKey, diffProfileValues, PROFILE_FIELDS, type ProfileValues, valuesOf } from "@/flow/backtest/profile";
import { formatList } from "@/flow/format-text";
import { changedTags, type ContactChange } from "@/flow/intents";
import { type JsonObject, readKey } from "@/flow/json";
import { type Contact, insertRows, type TenantScope, updateRows } from "@/server/platform/db";
import { restoreErasedRefusals } from "../consent/erasures";
import { type FieldTypes, loadFieldTypes, typedAttributes } from "../fields/field-values";
import { openContact, storedAttributes } from "../fields/sealed-contacts";
import { contactFacts } from "./contact-facts";
import { ContactIndex } from "./contact-index";
import { factTimesOf, fillFactTimes } from "./fact-times";
import type { ContactIdentity } from "./identity";
import { lockContactsOf } from "./lock-contacts";
import { mergeContacts } from "./merge-contacts";
import { mergedProfile } from "./merged-profile";
import { recordProfileChanges } from "./profile-changes";

export type ProfileUpdate = ContactChange & Partial<Pick<Contact, "email" | "externalId">>;

const PROFILE_COLUMNS = ["externalId", ...PROFILE_FIELDS, "attributes", "tags", "createdAt", "factTimes"] as const;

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
  private readonly newVisitors = new Map<string, string>();
  private readonly created = new Set<Contact>();
  private readonly changed = new Set<Contact>();
  /** Contacts whose details were stated again, so that only their times have changed. */
  private readonly restated = new Set<Contact>();
  /** The contact of each external id and customer id that is new in this batch, by `namesOfIdentity`'s name for it. */
  private readonly newIds = new Map<string, string>();

  private constructor(
    private readonly scope: TenantScope,
    /** The contacts loaded from the database, without those created in this batch. */
    readonly existing: Contact[],
    private readonly index: ContactIndex,
    private readonly fieldTypes: FieldTypes,
  ) {}

  static async load(scope: TenantScope, identities: ContactIdentity[]): Promise<ContactWriter> {
    const locked = await lockContactsOf(scope, identities);
    const contacts = locked.contacts.map((contact) => openContact(scope, contact));
    await fillFactTimes(scope, contacts);
    return new ContactWriter(scope, contacts, new ContactIndex({ ...locked, contacts }), await loadFieldTypes(scope));
  }

  /** Finds a contact by id, following merges. */
  find(id: string | undefined): Contact | undefined {
    return this.index.find(id);
  }

  /** The contacts that `resolve` would find or merge. It changes nothing. */
  matching(identity: ContactIdentity, at: Date): Contact[] {
    const { contact, same } = this.index.match(identity, at);
    return contact ? [contact, ...same] : same;
  }

  /** Finds the contact that had this identity at a time, or creates one. Others that are the same person are merged in. */
  resolve(identity: ContactIdentity, at = this.scope.now): Contact {
    const { userId, anonymousId, isCustomer } = identity;
    const { contact = this.create(), same } = this.index.match(identity, at);
    if (userId && contact.externalId === null) {
      this.assign(contact, { externalId: userId });
      this.newIds.set(`userId ${userId}`, contact.id);
    }
    for (const other of same) this.merge(other, contact, "newer");

    if (anonymousId && this.find(this.index.visitors.get(anonymousId)) !== contact) {
      this.index.visitors.set(anonymousId, contact.id);
      this.newVisitors.set(anonymousId, contact.id);
      if (isCustomer) this.newIds.set(`anonymousId ${anonymousId}`, contact.id);
    }
    return contact;
  }

  /**
   * Null removes a value; an absent key leaves it unchanged. `at` is when the values were true: one that is older than
   * what is known is skipped. So is an attribute that is invalid for its field. Both add an explanation to `notes`.
   */
  update(contact: Contact, change: ProfileUpdate, notes?: string[], at?: Date): void {
    this.apply(contact, change, at ?? this.scope.now, !at, notes);
  }

  /** Like `update`, but it wins over newer values. For a flow's change, dated by its event so that the next can follow. */
  overwrite(contact: Contact, change: ProfileUpdate, at: Date): void {
    this.apply(contact, change, at, true);
  }

  private apply(contact: Contact, change: ProfileUpdate, at: Date, overwrites: boolean, notes?: string[]): void {
    const { attributes, addTags, removeTags, externalId, ...fields } = change;
    const [times, time] = [factTimesOf(contact), at.getTime()];
    const outdated: string[] = [];
    const current = (given: object, stored: object, keyOf: (name: string) => string): JsonObject => {
      const entries = Object.entries(given).filter(([name, value]) => {
        const known = times[keyOf(name)] ?? 0;
        if (value === undefined) return false;
        if (time > known) {
          times[keyOf(name)] = time;
          this.restated.add(contact);
        }
        if (overwrites || time >= known) return true;
        if (!isDeepStrictEqual(value, readKey(stored, name) ?? null)) outdated.push(name);
        return false;
      });
      return Object.fromEntries(entries);
    };

    this.assign(contact, { externalId, ...current(fields, contact, (name) => name) });
    if (externalId) this.newIds.set(`userId ${externalId}`, contact.id);
    if (addTags?.length || removeTags?.length)
      this.assign(contact, { tags: changedTags(contact.tags, { addTags, removeTags }) });
    if (Object.keys(attributes).length > 0) {
      const stored = contact.attributes as JsonObject;
      const merged = {
        ...stored,
        ...current(typedAttributes(attributes, this.fieldTypes, notes), stored, attributeKey),
      };
      const kept = Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null));
      if (!isDeepStrictEqual(kept, stored)) this.assign(contact, { attributes: kept as Contact["attributes"] });
    }
    if (outdated.length > 0)
      notes?.push(`The contact has a newer ${formatList(outdated.slice(0, 5), "and")}, which stays.`);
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
    const restated = [...this.restated].filter((contact) => !this.created.has(contact) && !this.changed.has(contact));
    await updateRows(
      tx,
      "contacts",
      restated.map(({ id, factTimes }) => ({ id, factTimes })),
    );
    const visitors = [...this.newVisitors].map(([anonymousId, contactId]) => ({ anonymousId, contactId }));
    await insertRows(
      tx,
      "visitors",
      visitors,
      `ON CONFLICT ("tenantId", "anonymousId") DO UPDATE SET "contactId" = excluded."contactId"`,
    );
    if (this.recordsProfileChanges) await this.recordChanges();
    await saveHistory?.();
    await restoreErasedRefusals(this.scope, this.newIds);
    await mergeContacts(
      this.scope,
      [...this.index.mergedInto.keys()].map((from) => ({ from, into: this.find(from)?.id ?? from })),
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

  merge(from: Contact, into: Contact, prefers: "newer" | "into"): void {
    this.index.mergedInto.set(from.id, into.id);
    this.assign(into, mergedProfile(from, into, prefers));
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
    this.index.add(contact);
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
      factTimes: {},
    };
    this.created.add(contact);
    this.index.add(contact);
    return contact;
  }
}
