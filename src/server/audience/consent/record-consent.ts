import { v7 as newId } from "uuid";
import {
  type Channel,
  type ConsentRecord,
  type Contact,
  insertRows,
  type TenantScope,
  toJsonText,
  updateRows,
  WriteConflict,
} from "@/server/platform/db";
import { type ConsentKind, consentState } from "./consent-state";

export interface ConsentChange {
  /** Null if it was said at an address that no contact has. */
  contactId: string | null;
  /** Where it was said. The default is the contact's present address or number. */
  address?: string;
  channel?: Channel;
  topicId?: string | null;
  consent: ConsentKind;
  at: Date;
  source: string;
  /** True if the person chose this directly. False for a checkbox on an order or a column in an imported file. */
  explicit?: boolean;
}

type NewRecord = Omit<ConsentRecord, "tenantId" | "seq" | "carried">;

/** A contact, with their records oldest first. */
interface Ledger {
  contact: Contact;
  records: NewRecord[];
}

export const ADDRESS_COLUMNS = { email: "email", sms: "phone" } as const;

async function lockLedgers({ tx }: TenantScope, ids: string[]): Promise<Map<string | null, Ledger>> {
  if (ids.length === 0) return new Map();
  const contacts = await tx.$queryRaw<Contact[]>`
    SELECT * FROM contacts WHERE id = ANY(${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE`;
  // One was merged or erased after the caller read its id.
  if (contacts.length < new Set(ids).size) throw new WriteConflict();
  const ledgers = new Map<string | null, Ledger>(contacts.map((contact) => [contact.id, { contact, records: [] }]));
  const records = await tx.$queryRaw<ConsentRecord[]>`
    SELECT * FROM consent_records WHERE "contactId" = ANY(${ids}::uuid[]) AND NOT carried ORDER BY at, seq`;
  for (const record of records) ledgers.get(record.contactId)?.records.push(record);
  return ledgers;
}

const saysTheSame = (record: NewRecord, other: NewRecord | undefined): other is NewRecord =>
  (["kind", "explicit", "source", "address"] as const).every((key) => other?.[key] === record[key]);

/** A ticked box or a file's column, which every order or import says again. */
const isRoutine = ({ explicit, kind }: NewRecord): boolean => !explicit && kind !== "unsubscribed";

async function storeStates({ tx }: TenantScope, ledgers: Iterable<Ledger>): Promise<void> {
  const changed = [...ledgers].flatMap(({ contact, records }) => {
    const stateOf = (of: Channel) => consentState(records.filter(({ channel, topicId }) => channel === of && !topicId));
    const [email, sms] = [stateOf("email"), stateOf("sms")];
    const columns = {
      id: contact.id,
      emailConsent: email.consent,
      emailConsentAt: email.since?.at ?? null,
      emailConsentSource: email.since?.source ?? null,
      emailConsentExplicit: email.since?.explicit ?? false,
      smsConsent: sms.consent,
      smsConsentAt: sms.since?.at ?? null,
      smsConsentSource: sms.since?.source ?? null,
    };
    const keys = Object.keys(columns) as (keyof typeof columns)[];
    return keys.every((key) => columns[key]?.valueOf() === contact[key]?.valueOf()) ? [] : columns;
  });
  await updateRows(tx, "contacts", changed);
}

/** Adds to the record of consent, and brings the contacts' consent columns in line with it. */
export async function recordConsent(scope: TenantScope, changes: ConsentChange[]): Promise<void> {
  const ledgers = await lockLedgers(
    scope,
    changes.flatMap(({ contactId }) => contactId ?? []),
  );
  const redated = new Set<NewRecord>();
  const added = changes.flatMap(({ consent: kind, channel = "email", topicId = null, explicit = false, ...change }) => {
    const { contact, records = [] } = ledgers.get(change.contactId) ?? {};
    const address = change.address ?? contact?.[ADDRESS_COLUMNS[channel]] ?? null;
    const at = change.at < scope.now ? change.at : scope.now;
    const { source } = change;
    const record = {
      id: newId(),
      contactId: contact?.id ?? null,
      address,
      channel,
      topicId,
      kind,
      explicit,
      source,
      at,
    };
    const place = records.findLastIndex((other) => other.at <= at) + 1;
    const [previous, before] = records
      .slice(0, place)
      .filter((other) => other.channel === channel && other.topicId === topicId)
      .reverse();
    if (!(contact ?? address) || (saysTheSame(record, previous) && previous.at >= at)) return [];
    // Of such repeats, the first says since when, and the last outranks what arrives late. The rest are not kept.
    if (isRoutine(record) && saysTheSame(record, previous) && saysTheSame(record, before)) {
      redated.add(Object.assign(previous, { at }));
      records.sort((a, b) => a.at.getTime() - b.at.getTime());
      return [];
    }
    records.splice(place, 0, record);
    return record;
  });
  await insertRows(scope.tx, "consent_records", added);
  await updateRows(
    scope.tx,
    "consent_records",
    [...redated].map(({ id, at }) => ({ id, at })),
  );
  await storeStates(scope, ledgers.values());
}

/** For contacts that have gained another's records. */
export async function recomputeConsent(scope: TenantScope, contactIds: string[]): Promise<void> {
  await storeStates(scope, (await lockLedgers(scope, contactIds)).values());
}

/** Forgets the ticks of a marketing box that these contacts gave from one source since a time, and then took back. */
export async function withdrawTicks(
  scope: TenantScope,
  ticks: { contactId: string; source: string; since: Date }[],
): Promise<void> {
  if (ticks.length === 0) return;
  const withdrawn = await scope.tx.$queryRaw<{ contactId: string }[]>`
    DELETE FROM consent_records r
    USING jsonb_to_recordset(${toJsonText(ticks)}::jsonb) AS tick ("contactId" uuid, source text, since timestamptz)
    WHERE r."contactId" = tick."contactId" AND r."contactId" = ANY(${ticks.map(({ contactId }) => contactId)}::uuid[])
      AND r.source = tick.source AND r.at >= tick.since AND r.kind = 'subscribed' AND NOT r.explicit
    RETURNING r."contactId"`;
  await recomputeConsent(scope, [...new Set(withdrawn.map(({ contactId }) => contactId))]);
}
