import { watchedSegments } from "@/flow/backtest/segment-tracker";
import type { BacktestSetup, ContactHistory, ReplayedEvent } from "@/flow/backtest/setup";
import { PURCHASE_EVENT } from "@/flow/facts";
import { sendsOnce } from "@/flow/interpreter/occasion";
import { loadFieldTypes, loadPastMessages, openContact, toProfileEdit } from "@/server/audience";
import { type Contact, Prisma, type ProfileChange, type TenantScope } from "@/server/platform/db";
import { assembleHistory } from "./assemble-history";
import { type HistoryNeeds, historyNeedsOf } from "./history-needs";
import { loadEvents } from "./load-events";
import { loadOrders } from "./load-orders";
import { loadPersonalBlocks, loadSendBlocks, loadSends } from "./load-send-history";
import { loadClosings } from "./load-closings";
import { resolveHistory } from "./resolve-history";

const PAGE_SIZE = 250;
const MAX_EVENTS = 10_000;

export interface HistoryPage {
  /** Sorted by id. `history` is undefined for a contact who cannot enter the flow. */
  contacts: { id: string; history: ContactHistory | undefined }[];
  /** Contacts on earlier pages who have an address of this one's, and so get first what is meant once. */
  sharers: ContactHistory[];
  isLast: boolean;
}

function grouped<Item>(items: Item[], keyOf: (item: Item) => string): (key: string) => Item[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return (key) => groups.get(key) ?? [];
}

function mayEnter({ triggerEvents: starts }: HistoryNeeds, setup: BacktestSetup): Prisma.Sql {
  if (!starts) return Prisma.sql`true`;
  const [from, to] = [new Date(setup.from), new Date(setup.to)];
  // The LIMITs stop Postgres from planning these subqueries as full table scans.
  return Prisma.sql`coalesce(
    (SELECT true FROM orders WHERE ${starts.includes(PURCHASE_EVENT)} AND "contactId" = c.id AND "orderedAt" >= ${from} AND "orderedAt" < ${to} LIMIT 1),
    (SELECT true FROM events WHERE "contactId" = c.id AND name = ANY(${starts}::text[]) AND "occurredAt" >= ${from} AND "occurredAt" < ${to} LIMIT 1), false)`;
}

/** Loads the next page of contacts with their histories. Retries with a smaller page if they have too many events. */
export async function loadContactHistories(
  scope: TenantScope,
  setups: [BacktestSetup, ...BacktestSetup[]],
  cursor: string | null,
  size = PAGE_SIZE,
): Promise<HistoryPage> {
  const { tx } = scope;
  const [setup] = setups;
  const programs = setups.map(({ program }) => program);
  const needs = historyNeedsOf(programs, new Map(setups.flatMap(({ runContext }) => [...runContext.segments])));
  const rows = await tx.$queryRaw<(Contact & { mayEnter: boolean })[]>`
    SELECT *, ${mayEnter(needs, setup)} AS "mayEnter" FROM contacts c
    ${cursor ? Prisma.sql`WHERE id > ${cursor}::uuid` : Prisma.empty} ORDER BY id LIMIT ${size}`;
  const emails = rows.flatMap((row) => (row.mayEnter && row.email) || []);
  const sharers =
    cursor && programs.some(({ triggers }) => triggers.some(({ spec }) => sendsOnce(spec)))
      ? await tx.$queryRaw<Contact[]>`
          SELECT * FROM contacts c WHERE email = ANY(${emails}::text[]) AND id <= ${cursor}::uuid AND ${mayEnter(needs, setup)}
          ORDER BY row_number() OVER (PARTITION BY email ORDER BY id) LIMIT ${2 * size}`
      : [];
  const entrants = [...sharers, ...rows.filter((row) => row.mayEnter)];
  const ids = entrants.map(({ id }) => id);
  const events = await loadEvents(scope, ids, setup, needs, await loadFieldTypes(scope), size > 1 ? MAX_EVENTS : null);
  if (!events) return loadContactHistories(scope, setups, cursor, Math.ceil(size / 4));

  const byContact = ({ contactId }: { contactId: string }): string => contactId;
  const eventsOf = grouped(events, byContact);
  const ordersOf = grouped(await loadOrders(scope, ids, setup, needs), byContact);
  const changesOf = grouped(
    await tx.$queryRaw<
      ProfileChange[]
    >`SELECT * FROM profile_changes WHERE "contactId" = ANY(${ids}::uuid[]) ORDER BY at, id`,
    byContact,
  );
  const closingsOf = grouped(needs.checkouts ? await loadClosings(scope, ids) : [], byContact);
  const messages = needs.messages ? await loadPastMessages(scope, ids) : undefined;
  const watched = new Set<unknown>(programs.flatMap(watchedSegments));
  const isReplaced = ({ lineage, source, properties }: ReplayedEvent): boolean =>
    !!lineage?.includes(setup.flowId) || (source === "segment" && watched.has(properties.segmentId));

  const pasts = entrants.map((row) => {
    const changes = changesOf(row.id).map((change) => toProfileEdit(scope, change));
    const stored = { events: eventsOf(row.id), orders: ordersOf(row.id), changes, closings: closingsOf(row.id) };
    const past = assembleHistory(openContact(scope, row), stored, setup.flowId, isReplaced);
    const given = [past.values, ...past.happenings.map(({ set }) => set)].flatMap((set) => [set?.email, set?.phone]);
    return { id: row.id, past, addresses: [...new Set(given)].filter((address) => typeof address === "string") };
  });
  await resolveHistory(
    scope,
    pasts.flatMap(({ past }) => past.happenings),
  );
  const everyAddress = pasts.flatMap(({ addresses }) => addresses);
  const blocksOf = grouped(await loadSendBlocks(scope, everyAddress), ({ address }) => address);
  const personalBlocksOf = grouped(await loadPersonalBlocks(scope, ids), byContact);
  const sendsOf = grouped(await loadSends(scope, everyAddress, setup), ({ to }) => to);
  const histories = new Map(
    pasts.map(({ id, past, addresses }): [string, ContactHistory] => [
      id,
      {
        ...past,
        messages: messages?.get(id)?.filter(({ flowId }) => flowId !== setup.flowId) ?? [],
        sends: addresses.flatMap(sendsOf),
        bars: [
          ...addresses.flatMap(blocksOf).filter(({ contactId }) => contactId !== id),
          ...personalBlocksOf(id).flatMap((block) =>
            addresses.filter((address) => address.includes("@")).map((address) => ({ ...block, address })),
          ),
        ],
      },
    ]),
  );
  return {
    contacts: rows.map(({ id }) => ({ id, history: histories.get(id) })),
    sharers: sharers.flatMap(({ id }) => histories.get(id) ?? []),
    isLast: rows.length < size,
  };
}
