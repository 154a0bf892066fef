import { type Contact, type FormerId, type TenantScope, type Visitor, WriteConflict } from "@/server/platform/db";
import type { ContactIdentity } from "./identity";

export interface LockedContacts {
  /** In id order. */
  contacts: Contact[];
  /** The contact of each anonymous id. If any identity is a store's customer, it has every contact's ids in stores. */
  visitors: Map<string, string>;
  formerIds: FormerId[];
}

/** Locks and reads every contact that the identities can match. */
export async function lockContactsOf({ tx }: TenantScope, identities: ContactIdentity[]): Promise<LockedContacts> {
  const all = (key: "contactId" | "userId" | "anonymousId" | "email"): string[] =>
    identities.flatMap((identity) => identity[key] ?? []);
  const [anonymousIds, userIds] = [all("anonymousId"), all("userId")];
  const visitors = anonymousIds.length
    ? await tx.$queryRaw<Visitor[]>`SELECT * FROM visitors WHERE "anonymousId" = ANY(${anonymousIds}::text[])`
    : [];
  const formerIds = userIds.length
    ? await tx.$queryRaw<FormerId[]>`SELECT * FROM former_ids WHERE "externalId" = ANY(${userIds}::text[])`
    : [];
  const rows = await tx.$queryRaw<(Contact & { matched: number })[]>`
    WITH matched AS MATERIALIZED (SELECT ARRAY(
      SELECT id FROM contacts WHERE "externalId" = ANY(${userIds}::text[])
      UNION SELECT id FROM contacts WHERE email = ANY(${all("email")}::text[])
      UNION SELECT id FROM contacts WHERE id = ANY(${all("contactId")}::uuid[])
      UNION SELECT unnest(${[...visitors, ...formerIds].map(({ contactId }) => contactId)}::uuid[])) AS ids
    ), locked AS MATERIALIZED (
      SELECT * FROM contacts WHERE id = ANY((SELECT ids FROM matched)::uuid[]) ORDER BY id FOR NO KEY UPDATE)
    SELECT cardinality(ids) AS matched, locked.* FROM matched LEFT JOIN locked ON true ORDER BY id`;
  const contacts = rows.flatMap(({ matched: _matched, ...contact }) => (contact.id ? contact : []));
  // One is gone, so another worker merged it while this one waited, and its names may now lead to someone not locked.
  if (contacts.length < (rows[0]?.matched ?? 0)) throw new WriteConflict();
  const customers = identities.some(({ isCustomer }) => isCustomer)
    ? await tx.$queryRaw<Visitor[]>`
        SELECT * FROM visitors WHERE "contactId" = ANY(${contacts.map(({ id }) => id)}::uuid[]) AND strpos("anonymousId", ':') > 0`
    : [];
  const pairs = [...visitors, ...customers].map(({ anonymousId, contactId }) => [anonymousId, contactId] as const);
  return { contacts, visitors: new Map(pairs), formerIds };
}
