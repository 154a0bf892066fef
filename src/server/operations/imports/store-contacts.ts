import { type ContactIdentity, ContactWriter, markStale } from "@/server/audience";
import { ENGINE_LOCK, lock, type TenantScope } from "@/server/platform/db";
import { type ContactConsent, storeConsent } from "./consent/store-consent";
import type { ImportPlan } from "./import-plan";
import { type FileRow, type ImportSliceResult, RowProblem } from "./import-state";
import { type ContactRow, readContact } from "./read-contact";

/** A phone number identifies the contact only when the row has no email address or customer id. */
const identifyingPhone = ({ email, userId, phone }: ContactRow): string | undefined =>
  email || userId ? undefined : phone;

async function contactIdsByPhone({ tx }: TenantScope, phones: string[]): Promise<Map<string | undefined, string>> {
  if (phones.length === 0) return new Map();
  const owners = await tx.$queryRaw<{ phone: string; id: string }[]>`
    SELECT DISTINCT ON (phone) phone, id FROM contacts WHERE phone = ANY(${phones}::text[]) ORDER BY phone, id`;
  return new Map(owners.map(({ phone, id }) => [phone, id]));
}

export async function storeContacts(scope: TenantScope, plan: ImportPlan, rows: FileRow[]): Promise<ImportSliceResult> {
  const refused: ImportSliceResult["refused"] = [];
  const people = rows.flatMap((row) => {
    const person = readContact(plan, row);
    if (!(person instanceof RowProblem)) return [{ ...person, line: row.line }];
    refused.push({ row, problem: person });
    return [];
  });

  await lock(scope, ENGINE_LOCK);
  const owners = await contactIdsByPhone(
    scope,
    people.flatMap((person) => identifyingPhone(person) ?? []),
  );
  const identityOf = (person: ContactRow): ContactIdentity => ({
    contactId: owners.get(identifyingPhone(person)),
    userId: person.userId,
    email: person.email,
    isOwnEmail: true,
  });
  const writer = await ContactWriter.load(scope, people.map(identityOf));
  const consents: ContactConsent[] = [];
  for (const person of people) {
    const { email, firstName, lastName, phone, timezone, attributes, tags, consent, notes } = person;
    const contact = writer.resolve(identityOf(person));
    writer.update(contact, { email, firstName, lastName, phone, timezone, attributes, addTags: tags }, notes);
    if (phone && !owners.has(phone)) owners.set(phone, contact.id);
    consents.push({ contactId: contact.id, address: contact.email, consent });
  }
  await writer.save(() => storeConsent(scope, plan, consents));

  const contactIds = consents.map(({ contactId }) => writer.find(contactId)?.id ?? contactId);
  const touched = new Set(contactIds);
  await markStale(
    scope,
    [...touched].map((contactId) => ({ contactId, quiet: true })),
  );
  for (const { id } of writer.existing) touched.delete(id);
  const notes = people.flatMap(({ line, notes }) => notes.map((note) => `Row ${line}: ${note}`));
  return { imported: people.length, created: touched.size, contactIds, refused, notes };
}
