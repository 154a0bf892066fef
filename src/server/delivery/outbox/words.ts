import { type TenantScope, updateRows } from "@/server/platform/db";
import type { StoredBody } from "../bodies/body-writer";

// Words are written at sending, and must be durable before the provider is called. They wait in their batch's row, and
// reach their messages together with the outcome, so that a message is updated once.

export interface Words extends StoredBody {
  id: string;
  subject: string;
}

/**
 * Moves words from one batch, or from all, into their messages. Call it before reading or changing the words of a
 * message that may be in a batch.
 */
export async function storeWordsOfBatches({ tx }: TenantScope, batchId: string | null = null): Promise<void> {
  const batches = await tx.$queryRaw<{ id: string; words: string }[]>`
    SELECT id, words FROM batches WHERE words IS NOT NULL AND id = coalesce(${batchId}::uuid, id) ORDER BY id FOR UPDATE`;
  for (const { id, words } of batches) {
    await updateRows(tx, "messages", JSON.parse(words) as Words[]);
    await tx.batch.updateMany({ where: { id }, data: { words: null } });
  }
}

/** The words of those messages whose batch still holds them, by id. */
export async function wordsInBatches({ tx }: TenantScope, ids: string[]): Promise<Map<string, Words>> {
  const batches = await tx.$queryRaw<{ words: string }[]>`
    SELECT words FROM batches WHERE words IS NOT NULL AND "messageIds" && ${ids}::uuid[]`;
  return new Map(batches.flatMap(({ words }) => (JSON.parse(words) as Words[]).map((one) => [one.id, one] as const)));
}
