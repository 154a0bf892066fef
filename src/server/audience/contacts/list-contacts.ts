import type { ContactFacts } from "@/flow/facts";
import { found } from "@/server/platform";
import {
  type Contact,
  mapPage,
  page,
  type Page,
  type PageInput,
  Prisma,
  sumTallies,
  type TenantScope,
} from "@/server/platform/db";
import { contactFacts } from "./contact-facts";
import { type ContactCondition, type ContactFilter, contactFilterSql, searchSql } from "./contact-filter";

const { sql } = Prisma;

/** A filter is broad if about one contact in this many matches it. */
const BROAD = 16;
const MAX_NEARBY = 4_000;

/** Newest first, after the cursor. */
export function findContacts(
  { tx }: TenantScope,
  condition: ContactCondition,
  { limit, cursor }: PageInput,
): Promise<Contact[]> {
  return tx.$queryRaw<Contact[]>`
    SELECT * FROM contacts WHERE id = ANY(ARRAY(
      SELECT id FROM searchable_contacts WHERE ${condition(cursor)} ORDER BY id DESC LIMIT ${limit}
    )) ORDER BY id DESC`;
}

/** Counts the matching contacts from the `tallies` table. Null if there is no tally for this filter. */
function talliedCount(
  scope: TenantScope,
  { email, search, tag, consent, segmentId }: ContactFilter,
): Promise<number> | null {
  if (email !== undefined || search?.trim() || [tag, consent, segmentId].filter(Boolean).length > 1) return null;
  if (tag) return sumTallies(scope, "tags", { state: tag });
  return segmentId
    ? sumTallies(scope, "members", { subjectId: segmentId })
    : sumTallies(scope, "contacts", { state: consent });
}

/** The page's ids and the total, for a query of the matching ids that no tally counts. */
async function findAndCount(
  { tx }: TenantScope,
  matching: Prisma.Sql,
  { limit, cursor }: PageInput,
): Promise<{ total: number; ids: string[] }> {
  const take = limit + 1;
  const after = cursor ? sql`WHERE id < ${cursor}::uuid` : Prisma.empty;
  // A broad filter fills the page from the contacts just after the cursor, and then its many matches need only be counted.
  const nearby = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM (SELECT id FROM contacts ${after} ORDER BY id DESC LIMIT ${Math.min(take * BROAD, MAX_NEARBY)}) nearby
    WHERE EXISTS (SELECT FROM (${matching}) matching WHERE id = nearby.id OFFSET 0) ORDER BY id DESC LIMIT ${take}`;
  if (nearby.length === take) {
    const [row] = await tx.$queryRaw<{ total: number }[]>`SELECT count(*)::int AS total FROM (${matching}) matching`;
    return { ...found(row, "count"), ids: nearby.map(({ id }) => id) };
  }

  // Counting finds every match anyway, so take the page from those. Going on newest first could scan every contact.
  const [row] = await tx.$queryRaw<{ total: number; ids: string[] }[]>`
    WITH matching AS MATERIALIZED (${matching})
    SELECT (SELECT count(*)::int FROM matching) AS total, ARRAY(SELECT id FROM matching ${after} ORDER BY id DESC LIMIT ${take}) AS ids`;
  return found(row, "count");
}

async function pageOfContacts(scope: TenantScope, input: PageInput & ContactFilter): Promise<Page<Contact>> {
  const condition = await contactFilterSql(scope, input);
  const total = await talliedCount(scope, input);
  if (total !== null)
    return page(
      input,
      async () => total,
      async ({ take }) => (total ? findContacts(scope, condition, { ...input, limit: take }) : []),
    );

  const { email, tag, consent, segmentId } = input;
  const search = input.search?.trim();
  const matching =
    search && email === undefined && !tag && !consent && !segmentId
      ? searchSql(scope, search)
      : sql`SELECT id FROM searchable_contacts WHERE ${condition()}`;
  const matches = await findAndCount(scope, matching, input);
  return page(
    input,
    async () => matches.total,
    () => scope.tx.$queryRaw<Contact[]>`SELECT * FROM contacts WHERE id = ANY(${matches.ids}::uuid[]) ORDER BY id DESC`,
  );
}

export async function listContacts(
  scope: TenantScope,
  input: PageInput & ContactFilter,
): Promise<Page<ContactFacts & Pick<Contact, "smsConsent">>> {
  const contacts = await pageOfContacts(scope, input);
  return mapPage(contacts, (contact) => ({ ...contactFacts(contact), smsConsent: contact.smsConsent }));
}
