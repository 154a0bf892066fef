import { UNIT_MS } from "@/flow/time";
import { insertRows, lock, type Message, type OnceSent, type TenantScope } from "@/server/platform/db";

type Candidate = Pick<Message, "id" | "nodeId" | "to" | "contactId" | "transactional"> & { occasion?: string };
type Place = Omit<OnceSent, "tenantId">;

/** A schedule's occasions are kept for this long before the oldest that is being sent. */
const KEPT_MS = 7 * UNIT_MS.days;

const keysOf = ({ nodeId, occasion, address, contactId }: Place): string[] =>
  [address, contactId].map((who) => `${nodeId} ${occasion} ${who}`);

/**
 * Gives each inbox, and each person, to the first message of a step that is meant once. Returns the ids of the rest.
 * A message that was stopped, or went to another address, gives up its place.
 */
export async function findDuplicates(scope: TenantScope, flowId: string, messages: Candidate[]): Promise<string[]> {
  const claims = messages.flatMap(({ id, nodeId, to, contactId, transactional, occasion }): Place[] =>
    occasion && contactId && !transactional
      ? [{ flowId, nodeId, address: to, occasion, contactId, messageId: id }]
      : [],
  );
  if (claims.length === 0) return [];
  await lock(scope, `once ${flowId}`);
  const all = (key: keyof Place): string[] => [...new Set(claims.map((claim) => claim[key]))];
  const earlier = await scope.tx.$queryRaw<Place[]>`
    SELECT * FROM (
      SELECT * FROM once_sent WHERE "flowId" = ${flowId}::uuid AND "nodeId" = ANY(${all("nodeId")}::text[]) AND address = ANY(${all("address")}::text[])
      UNION SELECT * FROM once_sent WHERE "contactId" = ANY(${all("contactId")}::uuid[]) AND "flowId" = ${flowId}::uuid
    ) o WHERE occasion = ANY(${all("occasion")}::text[]) AND (EXISTS (SELECT FROM removed_messages WHERE id = o."messageId" OFFSET 0) OR EXISTS (
      SELECT FROM messages m WHERE id = o."messageId" AND CASE status
        WHEN 'failed' THEN false
        WHEN 'skipped' THEN "reasonValues" -> 'afterOpenAttempt' = 'true' OR "reasonCode" = 'discarded'
        ELSE m."to" = o.address OR NOT EXISTS (SELECT FROM outbox WHERE id = m.id) END OFFSET 0))`;
  const owners = new Map(earlier.flatMap((claim) => keysOf(claim).map((key) => [key, claim.messageId])));
  const [duplicates, won] = [[] as string[], [] as Place[]];
  for (const claim of claims) {
    const keys = keysOf(claim);
    if (keys.some((key) => (owners.get(key) ?? claim.messageId) !== claim.messageId)) duplicates.push(claim.messageId);
    else {
      for (const key of keys) owners.set(key, claim.messageId);
      won.push(claim);
    }
  }
  const onConflict = `ON CONFLICT ("tenantId", "flowId", "nodeId", address, occasion)
    DO UPDATE SET ("contactId", "messageId") = (excluded."contactId", excluded."messageId")`;
  await insertRows(scope.tx, "once_sent", won, onConflict);
  const oldest = Math.min(...all("occasion").map(Date.parse).filter(Number.isFinite));
  if (Number.isFinite(oldest))
    await scope.tx.$executeRaw`
      DELETE FROM once_sent WHERE "contactId" = ANY(${all("contactId")}::uuid[]) AND "flowId" = ${flowId}::uuid
        AND occasion < ${new Date(oldest - KEPT_MS).toISOString()} COLLATE "C"`;
  return duplicates;
}
