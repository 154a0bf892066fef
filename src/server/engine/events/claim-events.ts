import { type ContactIdentity, IDENTITY_LOCK, namesOfIdentity } from "@/server/audience";
import { openRow, subjectsSetAside, withinTimeBudget } from "@/server/platform";
import { type Event, lock, lockNames, Prisma, type TenantScope, tryLock, withinSliceBytes } from "@/server/platform/db";
import { readEmittedEvent } from "../intents/emit-events";
import { type IncomingEvent, orderIdOf, readEvent } from "./read-event";

const { sql } = Prisma;

/** Sources of the events that Millrace itself emits. These events are stored with their contactId already set. */
export const INTERNAL_EVENT_SOURCES = ["flow", "segment", "tracking", "form", "catalogue"];

export interface PendingEvent {
  row: Event;
  event: IncomingEvent | { refused: string };
}

const WIDE = ["payload", "sealed"];

function read(scope: TenantScope, stored: Event): PendingEvent {
  const row = openRow(scope, "events", stored);
  const isInternal = INTERNAL_EVENT_SOURCES.includes(row.source ?? "");
  return { row, event: isInternal ? readEmittedEvent(row) : readEvent(row.payload, scope.tenant, row.source) };
}

/** Everything by which an event can reach a contact. */
export function namesOf({ event }: PendingEvent): string[] {
  if ("refused" in event) return [];
  const checkout = event.checkoutId ? [`checkout ${event.checkoutId}`] : [];
  return [...namesOfIdentity(event.identity), ...orderIdOf(event).map((id) => `order ${id}`), ...checkout];
}

/** The contacts that each of the events' names leads to now, as names themselves. */
async function contactsByName({ tx }: TenantScope, pending: PendingEvent[]): Promise<Map<string, string[]>> {
  const events = pending.flatMap(({ event }) => ("refused" in event ? [] : event));
  const all = (key: keyof ContactIdentity): unknown[] => events.flatMap(({ identity }) => identity[key] ?? []);
  const orderIds = events.flatMap(orderIdOf);
  const rows = await tx.$queryRaw<{ name: string; contacts: string[] }[]>`
    SELECT name, array_agg('contactId ' || id) AS contacts FROM (
      SELECT 'userId ' || "externalId", id FROM contacts WHERE "externalId" = ANY(${all("userId")}::text[])
      UNION ALL SELECT 'userId ' || "externalId", "contactId" FROM former_ids WHERE "externalId" = ANY(${all("userId")}::text[])
      UNION ALL SELECT 'email ' || email, id FROM contacts WHERE email = ANY(${all("email")}::text[])
      UNION ALL SELECT 'anonymousId ' || "anonymousId", "contactId" FROM visitors WHERE "anonymousId" = ANY(${all("anonymousId")}::text[])
      UNION ALL SELECT 'order ' || "externalId", "contactId" FROM orders WHERE "externalId" = ANY(${orderIds}::text[])
      UNION ALL SELECT 'checkout ' || "externalId", "contactId" FROM checkouts
      WHERE "externalId" = ANY(${events.flatMap(({ checkoutId }) => checkoutId ?? [])}::text[])
    ) known (name, id) GROUP BY name`;
  return new Map(rows.map(({ name, contacts }) => [name, contacts]));
}

/** Leaves out each event that may concern the same contact as an earlier one that this slice will not process. */
async function inTurn(scope: TenantScope, ours: PendingEvent[], isPending: Prisma.Sql): Promise<PendingEvent[]> {
  const earlier = sql`
    SELECT *, count(*) OVER () AS total FROM events
    WHERE ${isPending} AND seq < ${ours.at(-1)?.row.seq ?? 0} AND id <> ALL(${ours.map(({ row }) => row.id)}::uuid[])`;
  const stored = await scope.tx.$queryRaw<(Event & { total: bigint })[]>(withinSliceBytes(earlier, WIDE, "seq"));
  if (!stored[0]) return ours;
  const others: PendingEvent[] = [];
  for await (const row of withinTimeBudget(stored)) others.push(read(scope, row));
  const all = [...ours, ...others].sort((a, b) => Number(a.row.seq - b.row.seq));
  // Nothing can be said about what follows the last of the others that could be read.
  const known = others.length < stored[0].total ? all.slice(0, all.indexOf(others.at(-1) as PendingEvent)) : all;

  const contacts = await contactsByName(scope, known);
  const [isOurs, blocked] = [new Set(ours), new Set<string>()];
  return known.filter((pending) => {
    const names = namesOf(pending).flatMap((name) => [name, ...(contacts.get(name) ?? [])]);
    const mayGo = isOurs.has(pending) && !names.some((name) => blocked.has(name));
    if (!mayGo) for (const name of names) blocked.add(name);
    return mayGo;
  });
}

/**
 * Takes the oldest pending events that no other worker has, keeping each contact's events in order. A worker that is
 * alone with the tenant has nothing to coordinate.
 */
export async function claimEvents(
  scope: TenantScope,
  limit: number,
  claimed: (id: string | undefined) => void,
): Promise<PendingEvent[]> {
  const isAlone = await tryLock(scope, IDENTITY_LOCK);
  if (!isAlone) await lock(scope, IDENTITY_LOCK, "shared");
  const isPending = sql`status = 'pending' AND id::text NOT IN ${subjectsSetAside(scope, "process-events")}`;
  const oldest = sql`
    SELECT * FROM events WHERE ${isPending} ORDER BY seq LIMIT ${limit} ${isAlone ? Prisma.empty : sql`FOR NO KEY UPDATE SKIP LOCKED`}`;
  const rows = await scope.tx.$queryRaw<Event[]>(withinSliceBytes(oldest, WIDE, "seq"));
  if (!rows[0]) return [];
  claimed(rows[0].id);
  const ours: PendingEvent[] = [];
  for await (const row of withinTimeBudget(rows)) ours.push(read(scope, row));
  if (isAlone) return ours;

  // Another worker's event that cannot be read is not this slice's fault.
  claimed(undefined);
  const next = await inTurn(scope, ours, isPending);
  claimed(next[0]?.row.id);
  // An event that commits late is in no order with those already under way, but must not race them.
  await lockNames(scope, next.flatMap(namesOf));
  return next;
}
