import type { Rule } from "@/flow/rules/rule";
import { CONTACT_BRIEF, type ContactBrief } from "../contacts/contact-facts";
import { type Scope, tenantFacts } from "../db/scope";
import { found } from "../refusal";
import { loadSegments } from "./load-segments";
import { matchingContacts } from "./rule-to-sql";

const SAMPLE = 10;

interface Reach {
  count: number;
  mailable: number;
  /** Why the rest cannot be mailed. With `mailable`, these add up to `count`. */
  noAddress: number;
  unsubscribed: number;
}

/** Who matches right now, how many of them an email would reach, and why the rest it would not. */
export async function previewRule(scope: Scope, { rule }: { rule: Rule }): Promise<Reach & { sample: ContactBrief[] }> {
  const { tx, now, tenant } = scope;
  const matching = matchingContacts(rule, { now, tenant: tenantFacts(tenant), segments: await loadSegments(scope) });
  const [row] = await tx.$queryRaw<(Omit<Reach, "mailable"> & { sampleIds: string[] })[]>`
    WITH matching AS MATERIALIZED (SELECT c.id, c.email ${matching})
    SELECT count(*)::int AS count, count(*) FILTER (WHERE m.email IS NULL)::int AS "noAddress", count(out.email)::int AS unsubscribed,
      ARRAY(SELECT id FROM matching ORDER BY id DESC LIMIT ${SAMPLE}) AS "sampleIds"
    FROM matching m LEFT JOIN (SELECT DISTINCT email FROM contacts WHERE "emailConsent" = 'unsubscribed') out ON out.email = m.email`;
  const { sampleIds, ...reach } = found(row, "count");
  const sample = await tx.contact.findMany({
    where: { id: { in: sampleIds } },
    orderBy: { id: "desc" },
    ...CONTACT_BRIEF,
  });
  return { ...reach, mailable: reach.count - reach.noAddress - reach.unsubscribed, sample };
}
