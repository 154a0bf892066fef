import type { SEGMENT_EVENTS } from "@/flow/facts";
import type { SegmentFacts } from "@/flow/rules/evaluate-rule";
import { dependsOnTime } from "@/flow/rules/rule";
import { openRow, subjectsSetAside } from "@/server/platform";
import { lock, Prisma, type Segment, type StaleContact, type TenantScope } from "@/server/platform/db";
import { SEGMENTS_LOCK, segmentsUsedBy } from "./load-segments";
import { matchingContacts } from "./rule-to-sql";

const STALE_SLICE = 2_000;
/** Each stale contact is tested against every segment, so with many segments a slice takes fewer of them. */
const TESTS_PER_SLICE = 40_000;
const PASS_SLICE = 5_000;
const PASS_EVERY_MS = 5 * 60_000;

type StoredSegment = Omit<Segment, "rule"> & SegmentFacts;
type Marks = Map<string, Pick<StaleContact, "quiet" | "lineage">>;

/** The segments, and the part of their upkeep that one slice has claimed. */
interface MembershipWork {
  segments: Map<string, StoredSegment>;
  stale: StaleContact[];
  /** A segment whose scan of every contact is due. */
  due?: StoredSegment;
  /** Is told of each segment before it is worked on. */
  begin(segmentId: string | undefined): void;
}

/** A contact entered or left a segment, and not because of an import or an edit of its rule. */
export interface MembershipChange {
  segment: Pick<Segment, "id" | "name">;
  contactId: string;
  change: keyof typeof SEGMENT_EVENTS;
  lineage: string[];
}

/**
 * Claims a slice of the stale contacts, under the segments' lock. Returns nothing if no work is due. A segment that is
 * set aside is left out, and catches up in the scan that is due when that ends.
 */
export async function claimMembershipWork(
  scope: TenantScope,
  begin: MembershipWork["begin"],
): Promise<MembershipWork | undefined> {
  const { tx, now } = scope;
  await lock(scope, SEGMENTS_LOCK);
  const rows = await tx.$queryRaw<(StoredSegment & { isSetAside: boolean })[]>`
    SELECT *, id::text IN ${subjectsSetAside(scope, "refresh-segments")} AS "isSetAside" FROM segments ORDER BY "dueAt"`;

  const segments = new Map<string, StoredSegment>();
  for (const row of rows) {
    if (row.isSetAside) continue;
    begin(row.id);
    segments.set(row.id, openRow(scope, "segments", row));
  }
  begin(undefined);
  const limit = Math.min(STALE_SLICE, Math.ceil(TESTS_PER_SLICE / (segments.size || 1)));
  const stale = await tx.$queryRaw<StaleContact[]>`
    DELETE FROM stale_contacts WHERE "contactId" IN (SELECT "contactId" FROM stale_contacts ORDER BY since LIMIT ${limit} FOR UPDATE SKIP LOCKED)
    RETURNING *`;
  const due = [...segments.values()].find(({ dueAt }) => dueAt && dueAt <= now);
  return stale.length > 0 || due ? { segments, stale, due, begin } : undefined;
}

/**
 * Updates membership for the stale contacts, then runs one slice of the due segment's full scan. It yields the changes
 * one segment at a time, and the work is complete only when it has been read to its end.
 */
export async function* refreshMembership(
  scope: TenantScope,
  { segments, stale, due, begin }: MembershipWork,
): AsyncGenerator<MembershipChange[]> {
  const { tx, now } = scope;
  const marks: Marks = new Map(stale.map((row) => [row.contactId, row]));
  for (const segment of stale.length ? segments.values() : []) {
    begin(segment.id);
    yield await refresh(scope, segment, segments, [...marks.keys()], marks);
  }
  if (!due) return;
  begin(due.id);

  // Leave stale contacts to the stale queue, which knows whether their change was `quiet`.
  const page = await tx.$queryRaw<{ id: string; marked: boolean }[]>`
    SELECT id, EXISTS (SELECT FROM stale_contacts WHERE "contactId" = c.id) AS marked FROM contacts c
    ${due.cursor ? Prisma.sql`WHERE id > ${due.cursor}::uuid` : Prisma.empty} ORDER BY id LIMIT ${PASS_SLICE}`;
  const among = page.filter(({ marked }) => due.settling || !marked).map(({ id }) => id);
  yield await refresh(scope, due, segments, among, new Map());

  const rules = [due.rule, ...[...segmentsUsedBy([due.rule], segments)].flatMap((id) => segments.get(id)?.rule ?? [])];
  const again = rules.some(dependsOnTime) ? new Date(now.getTime() + PASS_EVERY_MS) : null;
  const data =
    page.length < PASS_SLICE
      ? { cursor: null, settling: false, dueAt: again }
      : { cursor: page.at(-1)?.id, dueAt: now };
  await tx.segment.updateMany({ where: { id: due.id }, data });
}

async function refresh(
  scope: TenantScope,
  segment: StoredSegment,
  segments: Map<string, StoredSegment>,
  among: string[],
  marks: Marks,
): Promise<MembershipChange[]> {
  const changes = await scope.tx.$queryRaw<Pick<MembershipChange, "contactId" | "change">[]>`
    WITH matching AS MATERIALIZED (SELECT c.id ${matchingContacts(scope, segment.rule, { segments, among })}),
    gone AS (
      DELETE FROM segment_members WHERE "segmentId" = ${segment.id}::uuid
        AND "contactId" = ANY(ARRAY(SELECT unnest(${among}::uuid[]) EXCEPT SELECT id FROM matching))
      RETURNING "contactId"
    ), come AS (
      INSERT INTO segment_members ("segmentId", "contactId") SELECT ${segment.id}::uuid, id FROM matching ON CONFLICT DO NOTHING
      RETURNING "contactId"
    )
    SELECT "contactId", 'left' AS change FROM gone UNION ALL SELECT "contactId", 'entered' FROM come`;
  if (segment.settling) return [];
  return changes
    .filter(({ contactId }) => !marks.get(contactId)?.quiet)
    .map(({ contactId, change }) => ({ segment, contactId, change, lineage: marks.get(contactId)?.lineage ?? [] }));
}
