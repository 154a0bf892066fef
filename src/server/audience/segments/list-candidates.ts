import { NIL } from "uuid";
import type { TenantScope } from "@/server/platform/db";
import { loadSegments } from "./load-segments";
import { matchingContacts } from "./rule-to-sql";

/** How many contacts one slice tests against a rule, in SQL. */
const WINDOW = 10_000;

/**
 * The next contacts after `after` who may be in the segment now, in id order, and the cursor that follows them. Nobody
 * who is in it is left out, but the caller must check the rule for each.
 */
export async function listSegmentCandidates(
  scope: TenantScope,
  segmentId: string,
  after: string | null,
  limit: number,
): Promise<{ ids: string[]; next: string | null }> {
  const { tx } = scope;
  const from = after ?? NIL;
  const segment = await tx.segment.findFirst({ where: { id: segmentId }, select: { dueAt: true } });
  if (!segment) return { ids: [], next: null };
  const idsOf = (rows: { id: string }[]): string[] => rows.map(({ id }) => id);

  // With no scan due, now or later, the stored members are exact but for the contacts who have changed since.
  if (!segment.dueAt) {
    const ids = idsOf(
      await tx.$queryRaw`
        (SELECT "contactId" AS id FROM segment_members WHERE "segmentId" = ${segmentId}::uuid AND "contactId" > ${from}::uuid ORDER BY 1 LIMIT ${limit})
        UNION (SELECT "contactId" FROM stale_contacts WHERE "contactId" > ${from}::uuid ORDER BY 1 LIMIT ${limit})
        ORDER BY 1 LIMIT ${limit}`,
    );
    return { ids, next: ids[limit - 1] ?? null };
  }

  // Try a window of `limit` first: for a segment of nearly everyone, most of a large one would be tested in vain.
  const segments = await loadSegments(scope);
  const ids: string[] = [];
  let next: string | null = from;
  for (
    let size = limit, tested = 0;
    next && ids.length < limit / 2 && tested < WINDOW;
    tested += size, size = Math.min(size * 4, WINDOW)
  ) {
    const among: string[] = idsOf(
      await tx.$queryRaw`SELECT id FROM contacts WHERE id > ${next}::uuid ORDER BY id LIMIT ${size}`,
    );
    ids.push(
      ...idsOf(
        await tx.$queryRaw`SELECT c.id ${matchingContacts(scope, { segment: segmentId }, { segments, among })} ORDER BY c.id`,
      ),
    );
    next = among[size - 1] ?? null;
  }
  return ids.length > limit ? { ids: ids.slice(0, limit), next: ids[limit - 1] ?? null } : { ids, next };
}
