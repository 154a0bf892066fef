import { valuesOf, valuesSetBy } from "@/flow/backtest/profile";
import { encryptedValuesIn } from "@/flow/encryption/encrypted-fields";
import { changedContact, type ContactChange } from "@/flow/intents";
import {
  contactFacts,
  factTimesOf,
  type FieldTypes,
  fillFactTimes,
  loadFieldTypes,
  markStale,
  openContact,
  recordProfileChanges,
  storedAttributes,
  toPhoneNumber,
  typedAttributes,
} from "@/server/audience";
import { encryptedFieldsOf } from "@/server/platform";
import { type Contact, type TenantScope, updateRows } from "@/server/platform/db";
import { sealValuesCopiedFromEvents } from "../events/sealed-events";
import type { RunIntent } from "../runs/run-advance";
import { lineageThrough } from "../runs/stored-run";

/** Converts the change's phone number to E.164. An invalid number is dropped from the change. */
export function withNormalisedPhone({ tenant }: TenantScope, change: ContactChange): ContactChange {
  return { ...change, phone: change.phone && toPhoneNumber(change.phone, tenant.country) };
}

export function normaliseContactChange(scope: TenantScope, types: FieldTypes, change: ContactChange): ContactChange {
  return { ...withNormalisedPhone(scope, change), attributes: typedAttributes(change.attributes, types) };
}

/** Applies runs' `update-contact` intents to the contacts' current rows. */
export async function changeContacts(scope: TenantScope, intents: RunIntent<"update-contact">[]): Promise<void> {
  const { tx } = scope;
  const unapplied = intents.filter(({ applied, run }) => !applied && run.contactId);
  if (intents.length === 0) return;
  const types = await loadFieldTypes(scope);
  if (unapplied.length > 0) {
    const rows = await tx.$queryRaw<
      Contact[]
    >`SELECT * FROM contacts WHERE id = ANY(${unapplied.map(({ run }) => run.contactId)}::uuid[]) ORDER BY id FOR NO KEY UPDATE`;
    const contacts = new Map(rows.map((row) => [row.id, contactFacts(openContact(scope, row))]));
    await fillFactTimes(scope, rows);
    const times = new Map(rows.map((row) => [row.id, factTimesOf(row)]));
    for (const { run, change } of unapplied) {
      const contact = contacts.get(run.contactId ?? "");
      if (!contact) continue;
      const stored = normaliseContactChange(scope, types, change);
      contacts.set(contact.id, changedContact(contact, stored));
      for (const key of Object.keys(valuesSetBy({ ...stored, addTags: [], removeTags: [] })))
        Object.assign(times.get(contact.id) ?? {}, { [key]: scope.now.getTime() });
    }
    await updateRows(
      tx,
      "contacts",
      [...contacts.values()].map((contact) => ({
        ...contact,
        ...storedAttributes(scope, contact),
        factTimes: times.get(contact.id),
      })),
    );
  }
  await recordProfileChanges(
    scope,
    intents.flatMap(({ run, contact, change }) => {
      if (!contact) return [];
      const [before, set] = [valuesOf(contact), valuesSetBy(normaliseContactChange(scope, types, change))];
      const was = Object.fromEntries(Object.keys(set).map((key) => [key, before[key] ?? null]));
      return { contactId: contact.id, flowId: run.flowId, set, was };
    }),
  );
  const fields = encryptedFieldsOf(scope.tenant);
  const taken = new Map<string, unknown[]>();
  for (const { run, change } of fields.size ? intents : []) {
    const values = encryptedValuesIn(fields, change.attributes);
    if (values.length > 0) taken.set(run.id, [...(taken.get(run.id) ?? []), ...values]);
  }
  await sealValuesCopiedFromEvents(scope, taken);
  await markStale(
    scope,
    intents.map(({ run }) => ({ contactId: run.contactId, lineage: lineageThrough(run) })),
  );
}
