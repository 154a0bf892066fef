import { z } from "zod";
import { toEmailAddress } from "@/flow/email-address";
import { found } from "@/server/platform";
import { Consent, escapeLike, Prisma, tenantFilter, type TenantScope } from "@/server/platform/db";

const { sql } = Prisma;

export const contactFilterSchema = z.object({
  email: z.string().max(320).optional(),
  search: z.string().max(200).optional(),
  tag: z.string().max(100).optional(),
  consent: z.enum(Consent).optional(),
  segmentId: z.guid("must be an id").optional(),
});

export type ContactFilter = z.infer<typeof contactFilterSchema>;

const containing = (text: string): string => `%${escapeLike(text)}%`;

/** A query for the ids of the contacts who match a search. It reads no contact, except to check a phone number. */
export function searchSql(scope: TenantScope, search: string): Prisma.Sql {
  const words = search.split(/\s+/).map((word) => sql`words LIKE lower(${containing(toEmailAddress(word) ?? word)})`);
  const text = Prisma.join(words, " AND ");
  // People type phone numbers with punctuation and leading zeros; the stored E.164 form has neither.
  const digits = /^[\d\s()+.-]+$/.test(search) ? search.replace(/\D/g, "").replace(/^0+/, "") : "";
  const phone = sql`words LIKE ${containing(digits)} AND (SELECT phone FROM contacts WHERE id = t.id) LIKE ${containing(digits)}`;
  const condition = digits.length < 4 ? text : sql`(${text} OR ${phone})`;
  return sql`SELECT id FROM searchable_texts t WHERE ${tenantFilter(scope)} AND ${condition}`;
}

/** A condition on `contacts` or `searchable_contacts`: those who match a filter, and come after the cursor if given. */
export type ContactCondition = (cursor?: string | null) => Prisma.Sql;

export async function contactFilterSql(scope: TenantScope, filter: ContactFilter): Promise<ContactCondition> {
  const { email, tag, consent, segmentId } = filter;
  const search = filter.search?.trim();
  const conditions = [tenantFilter(scope)];
  if (email !== undefined) conditions.push(sql`email = ${toEmailAddress(email) ?? ""}`);
  if (tag) conditions.push(sql`tags <> '{}' AND tags @> ARRAY[${tag}]`);
  if (consent) conditions.push(sql`"emailConsent" = ${consent}::"Consent"`);
  if (segmentId) {
    found(await scope.tx.segment.findFirst({ where: { id: segmentId }, select: { id: true } }), "segment");
    conditions.push(sql`id IN (SELECT "contactId" FROM segment_members WHERE "segmentId" = ${segmentId}::uuid)`);
  }
  return (cursor) => {
    const after = cursor ? sql`AND id < ${cursor}::uuid` : Prisma.empty;
    // Postgres does not carry the cursor into the subquery, which would then start from the newest contact for each page.
    const searched = search ? sql`AND id IN (${searchSql(scope, search)} ${after})` : Prisma.empty;
    return sql`${Prisma.join(conditions, " AND ")} ${searched} ${after}`;
  };
}
