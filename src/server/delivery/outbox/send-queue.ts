import { type Channel, type Message, Prisma, type TenantScope, withinSliceBytes } from "@/server/platform/db";
import { NO_FLOW } from "./direct-messages";

/** One flow's messages on one channel. */
export interface SendQueue {
  flowId: string;
  channel: Channel;
}

/**
 * Picks a random flow with due work on the channel. A batch holds one flow's messages, so pausing a flow does not block
 * other flows' retries.
 */
export async function nextQueue(
  { tx, now }: TenantScope,
  channel: Channel,
  onlyRetries: boolean,
): Promise<(SendQueue & { hasDueBatch: boolean }) | undefined> {
  const isDue = Prisma.sql`"flowId" = f.id AND channel = ${channel}::"Channel" AND "dueAt" <= ${now} ORDER BY "dueAt" LIMIT 1`;
  const [queue] = await tx.$queryRaw<{ flowId: string; hasDueBatch: boolean }[]>`
    SELECT f.id AS "flowId", due.* FROM (SELECT id FROM flows WHERE "pausedAt" IS NULL UNION ALL SELECT ${NO_FLOW}::uuid) f, LATERAL (
      (SELECT true AS "hasDueBatch" FROM batches WHERE ${isDue}) UNION ALL (SELECT false FROM outbox WHERE NOT ${onlyRetries} AND ${isDue}) LIMIT 1
    ) due ORDER BY random() LIMIT 1`;
  return queue && { ...queue, channel };
}

const COLUMNS = [
  ...["id", "runId", "nodeId", "contactId", "to", "transactional", "topicId", "variant", "status", "hold", "createdAt"],
  ...["subject", "html", "text", "headers", "layoutId", "slots", "sealed", "source", "versionId", "endReason"],
] as const;

export const DUE_COLUMNS = Prisma.raw(COLUMNS.map((column) => `"${column}"`).join(", "));

export type DueMessage = SendQueue & Pick<Message, (typeof COLUMNS)[number]>;

/** Locks a queue's due messages, and returns as many as fit in a slice, in id order. */
export async function lockDueMessages(
  { tx, now }: TenantScope,
  { flowId, channel }: SendQueue,
  limit: number,
): Promise<DueMessage[]> {
  const locked = Prisma.sql`
    SELECT ${DUE_COLUMNS} FROM messages WHERE id = ANY(ARRAY(
      SELECT id FROM outbox WHERE "flowId" = ${flowId}::uuid AND channel = ${channel}::"Channel" AND "dueAt" <= ${now}
        AND (SELECT "pausedAt" FROM flows WHERE id = ${flowId}::uuid) IS NULL
      ORDER BY "dueAt" LIMIT ${limit} FOR NO KEY UPDATE SKIP LOCKED))`;
  const due = await tx.$queryRaw<DueMessage[]>(
    withinSliceBytes(locked, ["html", "text", "slots", "sealed", "source"], "id"),
  );
  const wereHeld = due.filter(({ hold }) => hold).map(({ id }) => id);
  if (wereHeld.length > 0) await tx.message.updateMany({ where: { id: { in: wereHeld } }, data: { hold: null } });
  return due.map((message) => Object.assign(message, { flowId, channel }));
}
