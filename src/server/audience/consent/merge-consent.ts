import type { TenantScope } from "@/server/platform/db";
import { recomputeConsent, recordConsent } from "./record-consent";
import { loadRefusals, type StandingRefusal } from "./refusals";

/**
 * Moves each `from` contact's records to its `into` contact. An opt-out by either stands, even if the other said yes
 * later, because a merge can be a mistake. Call it while both contacts exist.
 */
export async function mergeConsent(scope: TenantScope, merges: { from: string; into: string }[]): Promise<void> {
  const { tx } = scope;
  const [fromIds, intoIds] = [merges.map(({ from }) => from), merges.map(({ into }) => into)];
  const intoOf = new Map<string | null, string>(merges.map(({ from, into }) => [from, into]));
  const keyOf = ({ contactId, channel, topicId }: StandingRefusal): string =>
    `${intoOf.get(contactId) ?? contactId} ${channel} ${topicId}`;
  const optOutsOf = async (ids: string[]): Promise<Map<string, StandingRefusal>> =>
    new Map(
      (await loadRefusals(scope, ids, []))
        .filter(({ kind }) => kind === "unsubscribed")
        .map((one) => [keyOf(one), one]),
    );

  const before = await optOutsOf([...fromIds, ...intoIds]);
  await tx.$executeRaw`SELECT leave_refusals("tenantId", id, email, phone) FROM contacts WHERE id = ANY(${fromIds}::uuid[])`;
  await tx.$executeRaw`
    UPDATE consent_records SET "contactId" = pair."into" FROM unnest(${fromIds}::uuid[], ${intoIds}::uuid[]) pair("from", "into")
    WHERE "contactId" = pair."from" AND "contactId" = ANY(${fromIds}::uuid[])`;
  await recomputeConsent(scope, intoIds);

  const after = await optOutsOf(intoIds);
  for (const [key, { channel, topicId, source, ...refusal }] of before) {
    if (after.has(key)) continue;
    const contactId = intoOf.get(refusal.contactId) ?? refusal.contactId;
    const { _max } = await tx.consentRecord.aggregate({ where: { contactId, channel, topicId }, _max: { at: true } });
    const at = _max.at ?? scope.now;
    await recordConsent(scope, [
      { contactId, channel, topicId, consent: "unsubscribed", at, source: `${source}, kept in a merge` },
    ]);
  }
}
