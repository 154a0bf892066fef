import type { ContactFacts } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";
import { type Contact, Prisma, type TenantScope } from "@/server/platform/db";
import { openContact } from "../fields/sealed-contacts";

type FactColumns = Pick<Contact, (keyof ContactFacts & keyof Contact) | "secrets">;

export function contactFacts(contact: FactColumns): ContactFacts {
  const { id, externalId, email, firstName, lastName, phone, timezone, tags, emailConsent } = contact;
  const attributes = contact.attributes as JsonObject;
  return {
    id,
    externalId,
    email,
    firstName,
    lastName,
    phone,
    timezone,
    attributes,
    tags,
    emailConsent,
    createdAt: contact.createdAt.toISOString(),
  };
}

const LOCKS = {
  read: Prisma.empty,
  lock: Prisma.sql`ORDER BY id FOR NO KEY UPDATE`,
  "lock-if-free": Prisma.sql`FOR NO KEY UPDATE SKIP LOCKED`,
};

/** Encrypted attributes are returned decrypted, for the engine's use. With `lock`, the contacts are in id order. */
export async function loadContacts(
  scope: TenantScope,
  ids: (string | null)[],
  mode: keyof typeof LOCKS = "read",
): Promise<Map<string, ContactFacts>> {
  const wanted = ids.filter((id) => id !== null);
  if (wanted.length === 0) return new Map();
  const rows = await scope.tx.$queryRaw<FactColumns[]>`
    SELECT id, "externalId", email, "firstName", "lastName", phone, timezone, attributes, secrets, tags, "emailConsent", "createdAt"
    FROM contacts WHERE id = ANY(${wanted}::uuid[]) ${LOCKS[mode]}`;
  return new Map(rows.map((row) => [row.id, contactFacts(openContact(scope, row))]));
}

/** The contact columns shown in lists. */
export const CONTACT_BRIEF = {
  select: { id: true, email: true, firstName: true, lastName: true, externalId: true },
} as const;
export type ContactBrief = Pick<Contact, keyof typeof CONTACT_BRIEF.select>;
