import { type StoredReason, withSentence } from "@/server/delivery";
import { presentHeadings } from "@/server/engine";
import { found } from "@/server/platform";
import {
  type EventStatus,
  mapPage,
  type MessageStatus,
  page,
  type Page,
  type PageInput,
  Prisma,
  type RunStatus,
  type TenantScope,
} from "@/server/platform/db";

type Entry = { id: string; at: Date; title: string } & (
  | { kind: "event"; status: EventStatus; type: string }
  | { kind: "run"; status: RunStatus }
  | { kind: "message"; status: MessageStatus }
);

/** Newest first, ordered by when each thing happened rather than when it was received. */
export async function getTimeline(
  scope: TenantScope,
  input: PageInput & { id: string; kind?: Entry["kind"] },
): Promise<Page<Entry & { detail: string | null }>> {
  const [{ tx }, { id, kind, cursor }] = [scope, input];
  found(await tx.contact.findFirst({ where: { id }, select: { id: true } }), "contact");
  // `rank` breaks ties in time: an event comes before the run it started, and the run before its message.
  const entries = Prisma.sql`WITH entries AS NOT MATERIALIZED (SELECT * FROM (
      SELECT 'event' AS kind, 0 AS rank, id, "occurredAt" AS at, coalesce(name, '') AS title, status::text, type,
        coalesce(reason, 'Order ' || (payload #>> '{properties,order_id}'),
          CASE WHEN source = 'segment' THEN payload #>> '{properties,segment}' END) AS reason,
        NULL::text AS "reasonCode", NULL::jsonb AS "reasonValues"
      FROM events WHERE "contactId" = ${id}::uuid
      UNION ALL SELECT 'run', 1, r.id, "startedAt", f.name, status::text, NULL, coalesce("endReason", error ->> 'message'), NULL, NULL
      FROM runs r JOIN flows f ON f.id = r."flowId" WHERE "contactId" = ${id}::uuid
      UNION ALL SELECT 'message', 2, id, "createdAt", subject, status::text, NULL, reason, "reasonCode", "reasonValues"
      FROM messages WHERE "contactId" = ${id}::uuid
    ) every ${kind ? Prisma.sql`WHERE kind = ${kind}` : Prisma.empty})`;
  const after = cursor
    ? Prisma.sql`WHERE (at, rank, id) < (SELECT at, rank, id FROM entries WHERE id = ${cursor}::uuid)`
    : Prisma.empty;
  const rows = await page(
    input,
    async () => (await tx.$queryRaw<{ count: number }[]>`${entries} SELECT count(*)::int FROM entries`)[0]?.count ?? 0,
    ({ take }) =>
      tx.$queryRaw<
        (Entry & StoredReason)[]
      >`${entries} SELECT * FROM entries ${after} ORDER BY at DESC, rank DESC, id DESC LIMIT ${take}`,
  );
  const headings = await presentHeadings(scope, rows.items);
  return mapPage(rows, (row) => ({
    ...row,
    title: headings.get(row.id)?.subject ?? row.title,
    detail: withSentence(row).reason,
  }));
}
