import { v7 as newId } from "uuid";
import { type Batch as BatchRow, insertRows, Prisma, type TenantScope } from "@/server/platform/db";
import type { MessageReason } from "../reasons/message-reason";
import { reasonData } from "../reasons/write-reason";
import { settleMessages } from "./settle-messages";
import { returnToOutbox } from "./waiting-messages";

export type Batch = Omit<BatchRow, "tenantId" | "words">;

export const BATCH_COLUMNS = Prisma.sql`id, "flowId", channel, "from", account, attempts, "openAttempts", "dueAt", "createdAt", "messageIds"`;

/** SQL for the ids of the messages in batches. Those that a retry has dropped are no longer `queued`. */
export const IN_BATCHES = Prisma.sql`ARRAY(SELECT unnest("messageIds") FROM batches)`;

export async function createBatch(
  { tx, now }: TenantScope,
  fields: Omit<Batch, "id" | "createdAt">,
  words: string | null = null,
): Promise<Batch> {
  const batch = { ...fields, id: newId(), createdAt: now };
  await insertRows(tx, "batches", [{ ...batch, words }]);
  return batch;
}

export async function deleteBatches({ tx }: TenantScope, ...batches: Batch[]): Promise<void> {
  await tx.$executeRaw`DELETE FROM batches WHERE id = ANY(${batches.map(({ id }) => id)}::uuid[])`;
}

export async function unsentIn({ tx }: TenantScope, { messageIds }: Batch): Promise<string[]> {
  const rows = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM messages WHERE id = ANY(${messageIds}::uuid[]) AND status = 'queued' ORDER BY id FOR NO KEY UPDATE`;
  return rows.map(({ id }) => id);
}

/** Puts off a batch's next attempt, and says why on its messages. */
export async function postponeBatch(
  { tx }: TenantScope,
  { id, messageIds, openAttempts }: Batch,
  reason: MessageReason,
  dueAt: Date,
): Promise<void> {
  await tx.batch.updateMany({ where: { id }, data: { openAttempts, dueAt } });
  await tx.message.updateMany({ where: { id: { in: messageIds }, status: "queued" }, data: reasonData(reason) });
}

/** Deletes a batch, and gives its unsent messages a final status. One that the provider has reported on was sent. */
export async function closeBatch(
  scope: TenantScope,
  batch: Batch,
  status: "failed" | "unknown",
  reason: MessageReason,
): Promise<void> {
  const ids = await unsentIn(scope, batch);
  const reported = await scope.tx.message.findMany({
    where: {
      id: { in: status === "unknown" ? ids : [] },
      OR: [{ deliveredAt: { not: null } }, { bouncedAt: { not: null } }],
    },
    select: { id: true },
  });
  const sent = { status: "sent", from: batch.from, provider: batch.account.split(":")[0] } as const;
  await settleMessages(
    scope,
    ids.map((id) => (reported.some((one) => one.id === id) ? { id, ...sent } : { id, status, reason })),
  );
  await deleteBatches(scope, batch);
}

/** Returns the batch's messages to the outbox. Safe only if the provider cannot have accepted any attempt. */
export async function releaseBatch(
  scope: TenantScope,
  batch: Batch,
  { reason, dueAt }: { reason: MessageReason | null; dueAt: Date },
): Promise<void> {
  const ids = await unsentIn(scope, batch);
  await scope.tx.message.updateMany({ where: { id: { in: ids } }, data: reasonData(reason) });
  await returnToOutbox(scope, ids, dueAt);
  await deleteBatches(scope, batch);
}
