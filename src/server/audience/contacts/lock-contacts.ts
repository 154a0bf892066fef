import { type Contact, type TenantScope, type Visitor, WriteConflict } from "@/server/platform/db";
import type { ContactIdentity } from "./identity";

/** Locks and reads every contact that the identities can match, in id order, and the contact of each anonymous id. */
export async function lockContactsOf(
  { tx }: TenantScope,
  identities: ContactIdentity[],
): Promise<{ contacts: Contact[]; visitors: Map<string, string> }> {
  const all = (key: Exclude<keyof ContactIdentity, "isOwnEmail">): string[] =>
    identities.flatMap((identity) => identity[key] ?? []);
  const anonymousIds = all("anonymousId");
  const visitors = anonymousIds.length
    ? await tx.$queryRaw<Visitor[]>`SELECT * FROM visitors WHERE "anonymousId" = ANY(${anonymousIds}::text[])`
    : [];
  const rows = await tx.$queryRaw<(Contact & { matched: number })[]>`
    WITH matched AS MATERIALIZED (SELECT ARRAY(
      SELECT id FROM contacts WHERE "externalId" = ANY(${all("userId")}::text[])
      UNION SELECT id FROM contacts WHERE email = ANY(${all("email")}::text[])
      UNION SELECT id FROM contacts WHERE id = ANY(${all("contactId")}::uuid[])
      UNION SELECT unnest(${visitors.map((visitor) => visitor.contactId)}::uuid[])) AS ids
    ), locked AS MATERIALIZED (
      SELECT * FROM contacts WHERE id = ANY((SELECT ids FROM matched)::uuid[]) ORDER BY id FOR NO KEY UPDATE)
    SELECT cardinality(ids) AS matched, locked.* FROM matched LEFT JOIN locked ON true ORDER BY id`;
  const contacts = rows.flatMap(({ matched: _matched, ...contact }) => (contact.id ? contact : []));
  // One is gone, so another worker merged it while this one waited, and its names may now lead to someone not locked.
  if (contacts.length < (rows[0]?.matched ?? 0)) throw new WriteConflict();
  return { contacts, visitors: new Map(visitors.map((visitor) => [visitor.anonymousId, visitor.contactId])) };
}
