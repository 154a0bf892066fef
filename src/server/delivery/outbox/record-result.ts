import { recordStop, suppress } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";
import { checkBrakeRate } from "../brake/check-brake";
import type { SendResult } from "../providers/provider";
import type { MessageReason } from "../reasons/message-reason";
import { reasonData } from "../reasons/write-reason";
import { type Batch, BATCH_COLUMNS, closeBatch, createBatch, deleteBatches, releaseBatch, unsentIn } from "./batches";
import type { SendAttempt } from "./send-attempts";
import { type Settlement, settleMessages } from "./settle-messages";
import { storeWordsOfBatches } from "./words";

const MAX_BACKOFF_MS = 5 * 60_000;
/** Waits of 1, 2, 4 … 128 minutes: a little over four hours in all. */
const MAX_SEND_ATTEMPTS = 9;

const providerError = (detail: string): MessageReason => ({ code: "provider-error", detail });

type FinishedAttempt = SendAttempt & { result: SendResult };
type Accepted = SendAttempt & { result: Extract<SendResult, { kind: "accepted" }> };

export async function recordSendResults(
  scope: TenantScope,
  attempts: FinishedAttempt[],
  provider: string,
): Promise<void> {
  const locked = await scope.tx.$queryRaw<(Batch & { holdsWords: boolean })[]>`
    SELECT ${BATCH_COLUMNS}, words IS NOT NULL AS "holdsWords" FROM batches
    WHERE id = ANY(${attempts.map(({ batch }) => batch.id)}::uuid[]) ORDER BY id FOR UPDATE`;
  const accepted: Accepted[] = [];
  for (const { result, ...attempt } of attempts) {
    const row = locked.find(({ id }) => id === attempt.batch.id);
    // If this worker's lease expired, another may already have finished the batch.
    if (!row) continue;
    const { holdsWords, ...batch } = row;
    if (result.kind === "accepted")
      accepted.push({ ...attempt, batch, result, words: holdsWords ? attempt.words : undefined });
    else {
      await storeWordsOfBatches(scope, batch.id);
      await recordUnaccepted(scope, { ...attempt, batch }, result, provider);
    }
  }
  await recordAccepted(scope, accepted, provider);
}

async function recordAccepted(scope: TenantScope, attempts: Accepted[], provider: string): Promise<void> {
  const outcomes = attempts.flatMap(({ batch, messages, words, result }) =>
    messages.map(({ id, to }, index) => ({
      id,
      to,
      batch,
      words: words?.[index],
      outcome: result.each[index] ?? { providerId: null },
    })),
  );
  await settleMessages(
    scope,
    outcomes.map(({ id, batch, words, outcome }): Settlement =>
      "refused" in outcome
        ? { id, words, status: "failed", reason: providerError(outcome.refused) }
        : { id, words, status: "sent", from: batch.from, provider, providerId: outcome.providerId },
    ),
  );
  for (const { id, to, batch, outcome } of outcomes) {
    if (!("refused" in outcome)) continue;
    if (outcome.suppress === "stop") await recordStop(scope, to);
    if (outcome.suppress !== "bounce") continue;
    await scope.tx.message.updateMany({ where: { id }, data: { bouncedAt: scope.now } });
    await suppress(scope, [to], "bounce", outcome.refused);
    await checkBrakeRate(scope, batch.flowId, "bounces");
  }
  await deleteBatches(scope, ...attempts.map(({ batch }) => batch));
}

async function recordUnaccepted(
  scope: TenantScope,
  attempt: SendAttempt,
  result: Exclude<SendResult, Accepted["result"]>,
  provider: string,
): Promise<void> {
  const [{ tx, now }, { batch }] = [scope, attempt];
  const inMs = (delay: number): Date => new Date(now.getTime() + delay);
  const othersMayHaveSent = batch.openAttempts > 1;

  switch (result.kind) {
    case "not-sent":
      return batch.attempts < MAX_SEND_ATTEMPTS
        ? postpone(scope, batch, 0, result.reason, inMs(30_000 * 2 ** batch.attempts))
        : closeBatch(scope, batch, "failed", {
            code: "out-of-attempts",
            detail: result.reason,
            attempts: MAX_SEND_ATTEMPTS,
          });
    case "lost": {
      // The provider's status webhook may have arrived before the request timed out, which proves that it was sent.
      const reported = await tx.message.findMany({
        where: { id: { in: batch.messageIds }, OR: [{ deliveredAt: { not: null } }, { bouncedAt: { not: null } }] },
        select: { id: true },
      });
      await settleMessages(
        scope,
        reported.map(({ id }) => ({ id, status: "sent", from: batch.from, provider })),
      );
      return closeBatch(scope, batch, "unknown", providerError(result.reason));
    }
    case "uncertain":
      return postpone(
        scope,
        batch,
        batch.openAttempts,
        result.reason,
        inMs(Math.min(500 * 2 ** batch.attempts, MAX_BACKOFF_MS)),
      );
    case "rate-limited":
    case "over-quota": {
      const dueAt = inMs(result.retryAfterMs);
      if (othersMayHaveSent) return postpone(scope, batch, batch.openAttempts - 1, result.reason, dueAt);
      return result.kind === "over-quota"
        ? releaseBatch(scope, batch, { status: "held", reason: { code: "over-quota", detail: result.reason }, dueAt })
        : releaseBatch(scope, batch, { status: "queued", reason: providerError(result.reason), dueAt });
    }
    case "conflict":
      return closeBatch(scope, batch, "unknown", { code: "attempt-conflict" });
    case "denied":
      if (othersMayHaveSent)
        return closeBatch(scope, batch, "unknown", { code: "denied-after-attempt", detail: result.reason });
      return closeBatch(scope, batch, "failed", providerError(result.reason));
    case "invalid":
      // Content that is invalid now was invalid in every earlier attempt, so none of them sent anything.
      return attempt.messages.length === 1
        ? closeBatch(scope, batch, "failed", providerError(result.reason))
        : bisectBatch(scope, batch);
  }
}

async function postpone(
  { tx }: TenantScope,
  batch: Batch,
  openAttempts: number,
  detail: string,
  dueAt: Date,
): Promise<void> {
  await tx.batch.updateMany({ where: { id: batch.id }, data: { openAttempts, dueAt } });
  await tx.message.updateMany({
    where: { id: { in: batch.messageIds }, status: "queued" },
    data: reasonData({ code: "will-retry", detail }),
  });
}

/**
 * Splits the batch in two. Repeated bisection isolates the message that the provider rejects and lets the rest through.
 */
async function bisectBatch(scope: TenantScope, batch: Batch): Promise<void> {
  const ids = await unsentIn(scope, batch);
  const middle = Math.ceil(ids.length / 2);
  for (const messageIds of [ids.slice(0, middle), ids.slice(middle)])
    await createBatch(scope, { ...batch, messageIds, attempts: 0, openAttempts: 0, dueAt: scope.now });
  await deleteBatches(scope, batch);
}
