import { DELIVERY_JOBS } from "@/server/platform";
import { type TenantScope, toJsonText } from "@/server/platform/db";
import { type OutgoingMessage, type RemoteProvider, SEND_TIMEOUT_MS } from "../providers/provider";
import {
  type Batch,
  BATCH_COLUMNS,
  closeBatch,
  createBatch,
  deleteBatches,
  postponeBatch,
  releaseBatch,
} from "./batches";
import { checkRetry, type FindExits, type RetriedMessage } from "./check-retry";
import { timeUntilQuietHours } from "./pacing";
import { openMessages, prepareMessages, type SendableMessage } from "./prepare-messages";
import { DUE_COLUMNS, type SendQueue } from "./send-queue";
import { settleMessages, takeFromOutbox } from "./settle-messages";
import { storeWordsOfBatches, type Words } from "./words";

/** A batch becomes due again if its worker has recorded no result within this lease. */
const LEASE_MS = SEND_TIMEOUT_MS + 2_000;

export interface SendAttempt {
  batch: Batch;
  messages: OutgoingMessage[];
  /** For a first attempt, the words that the batch holds for each message. */
  words?: (Words | undefined)[];
}

export interface Claim {
  handled: number;
  attempts?: SendAttempt[];
  /**
   * Set when a message that the provider did not accept is back at the head of the queue, to pass every check again.
   */
  earlierAttempts?: number;
}

/** Records new batches of claimed messages, with their words. */
export async function startAttempts(
  scope: TenantScope,
  { flowId, channel }: SendQueue,
  provider: RemoteProvider,
  claimed: SendableMessage[],
  earlierAttempts = 0,
): Promise<SendAttempt[]> {
  const prepared = await prepareMessages(scope, claimed, provider);
  const validity = channel === "sms" ? await timeUntilQuietHours(scope, claimed) : undefined;
  if (prepared.length >= provider.batchSize) scope.wake({ job: DELIVERY_JOBS[channel] });
  await takeFromOutbox(scope, prepared);
  const wereHeld = claimed.filter(({ status }) => status === "held").map(({ id }) => id);
  if (wereHeld.length > 0)
    await scope.tx.message.updateMany({ where: { id: { in: wereHeld }, status: "held" }, data: { status: "queued" } });
  const fields = {
    flowId,
    channel,
    from: provider.from,
    account: provider.account,
    attempts: 1 + earlierAttempts,
    openAttempts: 1,
    dueAt: leaseEnd(scope),
  };
  const attempts: SendAttempt[] = [];
  for (let start = 0; start < prepared.length; start += provider.batchSize) {
    const part = prepared.slice(start, start + provider.batchSize);
    const words = part.map((message) => message.words);
    const unstored = words.filter(Boolean);
    const messageIds = part.map(({ id }) => id);
    const batch = await createBatch(
      scope,
      { ...fields, messageIds },
      unstored.length > 0 ? toJsonText(unstored) : null,
    );
    const messages = part.map((message) =>
      Object.assign(message.outgoing(), { validForMs: validity?.get(message.id) }),
    );
    attempts.push({ batch, words, messages });
  }
  return attempts;
}

/** From the clock, since the transaction may have waited long for a lock. */
function leaseEnd({ app }: TenantScope): Date {
  return new Date(app.clock.now().getTime() + LEASE_MS);
}

/** `claimed` is told of the batch before anything is done with it. */
export async function takeDueBatch(
  scope: TenantScope,
  queue: SendQueue,
  provider: RemoteProvider | undefined,
  claimed: (batch: Batch) => void,
  findExits: FindExits,
): Promise<Claim> {
  const { tx, now } = scope;
  const [batch] = await tx.$queryRaw<Batch[]>`
    SELECT ${BATCH_COLUMNS} FROM batches WHERE "flowId" = ${queue.flowId}::uuid AND channel = ${queue.channel}::"Channel" AND "dueAt" <= ${now}
      AND (SELECT "pausedAt" FROM flows WHERE id = ${queue.flowId}::uuid) IS NULL
    ORDER BY "dueAt" LIMIT 1 FOR UPDATE SKIP LOCKED`;
  if (!batch) return { handled: 0 };
  claimed(batch);
  await storeWordsOfBatches(scope, batch.id);

  const sameAccount = provider?.account === batch.account && (provider.allows?.(batch.from) ?? true);
  if (sameAccount && provider.idempotencyWindowMs === 0 && batch.openAttempts === 0) {
    await releaseBatch(scope, batch, { reason: null, dueAt: new Date(0) });
    return { handled: 1, earlierAttempts: batch.attempts };
  }
  if (!sameAccount || Math.max(0, now.getTime() - batch.createdAt.getTime()) >= provider.idempotencyWindowMs) {
    if (batch.openAttempts === 0) await releaseBatch(scope, batch, { reason: null, dueAt: now });
    else await closeBatch(scope, batch, "unknown", { code: sameAccount ? "attempt-unrepeatable" : "account-changed" });
    return { handled: 1 };
  }

  const unsent = await tx.$queryRaw<RetriedMessage[]>`
    SELECT ${DUE_COLUMNS} FROM messages WHERE id = ANY(${batch.messageIds}::uuid[]) AND status = 'queued' ORDER BY id`;
  const { skips, wait } = await checkRetry(scope, batch, unsent, findExits);
  // Keep the idempotency key even if messages are dropped. If an earlier attempt succeeded, the provider rejects the
  // changed request; otherwise it sends the rest. Either way, nobody gets a duplicate.
  const afterOpenAttempt = batch.openAttempts > 0;
  await settleMessages(
    scope,
    [...skips].map(([id, skip]) => ({ id, status: "skipped", reason: { ...skip, afterOpenAttempt } })),
  );
  if (wait && skips.size < unsent.length) {
    if (afterOpenAttempt) await postponeBatch(scope, batch, wait.reason, wait.until);
    else await releaseBatch(scope, batch, { reason: null, dueAt: now });
    return { handled: unsent.length };
  }
  const messages = await openMessages(
    scope,
    unsent.filter(({ id }) => !skips.has(id)),
  );
  if (messages.length === 0) {
    await deleteBatches(scope, batch);
    return { handled: 1 };
  }
  const data = {
    attempts: batch.attempts + 1,
    openAttempts: batch.openAttempts + 1,
    dueAt: leaseEnd(scope),
    messageIds: messages.map(({ id }) => id),
  };
  await tx.batch.updateMany({ where: { id: batch.id }, data });
  return { handled: unsent.length, attempts: [{ batch: { ...batch, ...data }, messages }] };
}
