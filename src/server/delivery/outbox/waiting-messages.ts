import { DELIVERY_JOBS } from "@/server/platform";
import { type Channel, insertStatement, Prisma, type TenantScope } from "@/server/platform/db";
import type { MessageReason } from "../reasons/message-reason";
import { reasonAssignments } from "../reasons/write-reason";

// A message that is queued or held has a row in `outbox`, except while it is in a batch. That row says when it is due,
// and its lock guards the message.

const { sql } = Prisma;

export function wakeDelivery(scope: TenantScope, rows: { channel: Channel }[]): void {
  for (const channel of new Set(rows.map((row) => row.channel))) scope.wake({ job: DELIVERY_JOBS[channel] });
}

/** Stores new messages, each once for its run, node and address. The queued ones are due now. */
export async function addMessages(scope: TenantScope, rows: { channel: Channel; status: string }[]): Promise<void> {
  await scope.tx.$executeRaw`
    WITH added AS (
      ${insertStatement("messages", rows)} ON CONFLICT ("tenantId", "runId", "nodeId", "to") DO NOTHING
      RETURNING id, "flowId", channel, status)
    INSERT INTO outbox (id, "flowId", channel, "dueAt")
    SELECT id, "flowId", channel, CASE WHEN status = 'queued' THEN ${scope.now}::timestamptz END FROM added
    WHERE status IN ('queued', 'held')`;
  wakeDelivery(
    scope,
    rows.filter(({ status }) => status === "queued"),
  );
}

/** Puts messages that are in no batch back in the outbox. The caller sets their status. */
export async function returnToOutbox(scope: TenantScope, ids: string[], dueAt: Date): Promise<void> {
  await scope.tx.$executeRaw`
    INSERT INTO outbox (id, "flowId", channel, "dueAt") SELECT id, "flowId", channel, ${dueAt} FROM messages WHERE id = ANY(${ids}::uuid[])
    ON CONFLICT ("tenantId", id) DO UPDATE SET "dueAt" = excluded."dueAt"`;
}

export const withIds = (messages: { id: string }[]): Prisma.Sql =>
  sql`o.id = ANY(${messages.map(({ id }) => id)}::uuid[])`;

type WaitingChange = {
  reason: MessageReason | null;
  /** Assignments to other columns of the messages. */
  also?: Prisma.Sql;
  /** Leaves out the messages that a slice is working on. */
  skipLocked?: boolean;
} & ({ status: "queued" | "held"; dueAt: Date | null } | { status: "skipped" | "failed" });

/** Changes the waiting messages that match `where`, a condition on `o` (outbox) and `m` (messages). Returns their ids. */
export async function changeWaiting(scope: TenantScope, where: Prisma.Sql, change: WaitingChange): Promise<string[]> {
  const { status, reason, also, skipLocked } = change;
  const dueAt = "dueAt" in change ? change.dueAt : undefined;
  const changed = await scope.tx.$queryRaw<{ id: string; channel: Channel }[]>`
    WITH taken AS MATERIALIZED (SELECT ARRAY(
      SELECT o.id FROM outbox o JOIN messages m ON m.id = o.id WHERE ${where}
      FOR NO KEY UPDATE OF o, m ${skipLocked ? sql`SKIP LOCKED` : Prisma.empty}) AS ids
    ), moved AS (
      ${dueAt === undefined ? sql`DELETE FROM outbox` : sql`UPDATE outbox SET "dueAt" = ${dueAt}`}
      WHERE id = ANY((SELECT ids FROM taken)::uuid[])
    )
    UPDATE messages SET status = ${status}::"MessageStatus", ${reasonAssignments(reason)} ${also ? sql`, ${also}` : Prisma.empty}
    WHERE id = ANY((SELECT ids FROM taken)::uuid[]) RETURNING id, channel`;
  if (dueAt && dueAt <= scope.now) wakeDelivery(scope, changed);
  return changed.map(({ id }) => id);
}

/** Has delivery look now at the waiting messages whose ids `which` selects, without changing them. */
export async function makeDue(scope: TenantScope, which: Prisma.Sql): Promise<void> {
  wakeDelivery(
    scope,
    await scope.tx.$queryRaw`
      WITH due AS (UPDATE outbox SET "dueAt" = ${scope.now} WHERE id IN (${which}) RETURNING channel) SELECT DISTINCT channel FROM due`,
  );
}
