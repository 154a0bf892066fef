import type { Rule } from "@/flow/rules/rule";
import { found } from "@/server/platform";
import { Prisma, type TenantScope } from "@/server/platform/db";
import { messagingOf } from "@/server/tenancy";
import { erasedAmong } from "../consent/erasures";
import { CONTACT_BRIEF, type ContactBrief } from "../contacts/contact-facts";
import { loadSegments } from "./load-segments";
import { matchingContacts } from "./rule-to-sql";

const SAMPLE = 10;
const ADDRESS_BATCH = 5_000;

interface AudienceCounts {
  count: number;
  mailable: number;
  /** This and the counts below say why the others cannot be emailed. With `mailable`, they add up to `count`. */
  noAddress: number;
  /** Their address belonged to an erased contact. */
  erased: number;
  suppressed: number;
  unsubscribed: number;
  /** Their consent is unknown, and the policy is opt-in. */
  notSubscribed: number;
}

/** An erasure keeps only a hash under a key that Postgres does not have, so each address must be hashed here. */
async function erasedAddresses(scope: TenantScope, matching: Prisma.Sql): Promise<Set<string>> {
  const { tx } = scope;
  const erased = new Set<string>();
  await tx.$executeRaw`DECLARE addresses NO SCROLL CURSOR FOR SELECT c.email ${matching} ORDER BY c.id DESC`;
  let rows: { email: string | null }[];
  do {
    rows = await tx.$queryRaw`FETCH ${Prisma.raw(String(ADDRESS_BATCH))} FROM addresses`;
    const addresses = rows.flatMap(({ email }) => email ?? []);
    for (const address of await erasedAmong(scope, addresses)) erased.add(address);
  } while (rows.length === ADDRESS_BATCH);
  await tx.$executeRaw`CLOSE addresses`;
  return erased;
}

/** Counts the contacts who match now, how many of them can be emailed, and why the others cannot. */
export async function previewRule(
  scope: TenantScope,
  { rule }: { rule: Rule },
): Promise<AudienceCounts & { sample: ContactBrief[] }> {
  const { tx, tenant } = scope;
  const matching = matchingContacts(scope, rule, { segments: await loadSegments(scope) });
  const requiresOptIn = messagingOf(tenant).consentPolicy === "opt-in";
  // Make Postgres aggregate orders in index order and merge-join them to contacts: half the cost of hashing millions of
  // rows.
  await tx.$executeRaw`SELECT set_config('enable_hashagg', 'off', true), set_config('work_mem', '96MB', true)`;
  const erased = tenant.hasErasures ? await erasedAddresses(scope, matching) : new Set<string>();
  // The same reasons as `reasonToSkip`, in the same order. Consent is per address, and few contacts share an address.
  const [row] = await tx.$queryRaw<(AudienceCounts & { sampleIds: string[] })[]>`
    WITH matching AS MATERIALIZED (SELECT c.id, c.email, c."emailConsent" ${matching} ORDER BY c.id DESC), stopped AS (
      SELECT address, bool_or(suppressed) AS suppressed FROM (
        SELECT address, true AS suppressed FROM suppressions
        UNION ALL SELECT email, false FROM contacts WHERE "emailConsent" = 'unsubscribed'
        UNION ALL SELECT address, false FROM address_refusals WHERE "topicId" IS NULL
      ) every GROUP BY address
    ), shared_yes AS (
      SELECT email FROM (SELECT email FROM contacts WHERE ${requiresOptIn} GROUP BY email HAVING count(*) > 1) shared
      WHERE EXISTS (SELECT FROM contacts WHERE email = shared.email AND "emailConsent" = 'subscribed' OFFSET 0)
    ), judged AS (
      SELECT CASE WHEN m.email IS NULL THEN 'noAddress' WHEN m.email = ANY(${[...erased]}::text[]) THEN 'erased'
        WHEN s.suppressed OR m.id IN (SELECT "contactId" FROM person_refusals WHERE kind = 'complained') THEN 'suppressed'
        WHEN s.address IS NOT NULL THEN 'unsubscribed'
        WHEN ${requiresOptIn} AND m."emailConsent" = 'unknown' AND y.email IS NULL THEN 'notSubscribed' END AS reason
      FROM matching m LEFT JOIN stopped s ON s.address = m.email LEFT JOIN shared_yes y ON y.email = m.email OFFSET 0)
    SELECT count(*)::int AS count, count(*) FILTER (WHERE reason IS NULL)::int AS mailable,
      count(*) FILTER (WHERE reason = 'noAddress')::int AS "noAddress", count(*) FILTER (WHERE reason = 'suppressed')::int AS suppressed,
      count(*) FILTER (WHERE reason = 'unsubscribed')::int AS unsubscribed, count(*) FILTER (WHERE reason = 'notSubscribed')::int AS "notSubscribed",
      count(*) FILTER (WHERE reason = 'erased')::int AS erased, ARRAY(SELECT id FROM matching ORDER BY id DESC LIMIT ${SAMPLE}) AS "sampleIds"
    FROM judged`;
  const { sampleIds, ...reach } = found(row, "count");
  const sample = await tx.contact.findMany({
    where: { id: { in: sampleIds } },
    orderBy: { id: "desc" },
    ...CONTACT_BRIEF,
  });
  return { ...reach, sample };
}
