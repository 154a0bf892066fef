import { Prisma } from "../db/generated/client";
import type { Scope } from "../db/scope";

const { sql, raw, join } = Prisma;

/**
 * Counts over all time, which triggers keep in the same transaction as the rows, so they are exact. The migration's
 * `tally_queries` defines them, with the dated ones that reports read.
 */
type Kind =
  /** The state is their email consent. */
  | "contacts"
  /** The state is the tag. */
  | "tags"
  /** The subject is the segment. */
  | "members"
  | "orders"
  /** The state is the status, as it is for runs and messages. */
  | "events"
  /** From here on, by flow and node. */
  | "runs"
  | "active"
  | "steps"
  | "messages"
  /** The state is the provider that reported them. */
  | "deliveries";

interface TallyFilter {
  subjectId?: string;
  nodeId?: string;
  state?: string;
}

export const allTime = (...kinds: Kind[]): Prisma.Sql => sql`kind IN (${join(kinds)}) AND at = 'epoch'`;

export async function tally({ tx }: Scope, kind: Kind, filter: TallyFilter = {}): Promise<number> {
  const conditions = (["subjectId", "nodeId", "state"] as const).flatMap((column) =>
    filter[column] === undefined ? [] : sql`${raw(`"${column}"`)} = ${filter[column]}`,
  );
  const [row] = await tx.$queryRaw<{ count: number | null }[]>`
    SELECT sum(count)::float8 AS count FROM tallies WHERE ${join([allTime(kind), ...conditions], " AND ")}`;
  return row?.count ?? 0;
}
