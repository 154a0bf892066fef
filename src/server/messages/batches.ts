import { v7 as newId } from "uuid";
import { insertRows } from "../db/bulk";
import type { Batch, Message } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { settleMessages } from "./settle-messages";

export async function openBatch(
  { tx, tenant, now }: Scope,
  fields: Omit<Batch, "tenantId" | "id" | "createdAt">,
  messages: { id: string }[],
): Promise<Batch> {
  const batch = { ...fields, tenantId: tenant.id, id: newId(), createdAt: now };
  await insertRows(tx, "batches", [batch]);
  await tx.$executeRaw`
    UPDATE messages SET "batchId" = ${batch.id}::uuid, status = 'queued', "dueAt" = NULL
    WHERE id = ANY(${messages.map(({ id }) => id)}::uuid[])`;
  return batch;
}

export function unsentIn({ tx }: Scope, batch: Batch): Promise<{ id: string }[]> {
  return tx.message.findMany({
    where: { batchId: batch.id, status: "queued" },
    select: { id: true },
    orderBy: { id: "asc" },
  });
}

/** Ends a batch, and its messages with it. */
export async function closeBatch(
  scope: Scope,
  batch: Batch,
  status: "failed" | "unknown",
  reason: string,
): Promise<void> {
  await settleMessages(
    scope,
    (await unsentIn(scope, batch)).map(({ id }) => ({ id, status, reason })),
  );
  await scope.tx.batch.deleteMany({ where: { id: batch.id } });
}

/** Returns the messages to the outbox. Only for a batch of which no attempt can have been accepted. */
export async function releaseBatch(
  { tx }: Scope,
  batch: Batch,
  data: Pick<Message, "status" | "reason" | "dueAt">,
): Promise<void> {
  await tx.message.updateMany({ where: { batchId: batch.id, status: "queued" }, data: { ...data, batchId: null } });
  await tx.batch.deleteMany({ where: { id: batch.id } });
}
