import { withAsciiDomain } from "@/flow/email-address";
import { UNIT_MS } from "@/flow/time";
import { recordStop, suppress } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";
import { checkBrakeRate } from "../brake/check-brake";
import { recordOutage } from "../problems/circuit-breaker";
import { holdChannel } from "../problems/hold-channel";
import { countSuspectRefusal, hasWorkedLately } from "../problems/suspect-refusals";
import type { RemoteProvider, SendResult } from "../providers/provider";
import type { MessageReason } from "../reasons/message-reason";
import {
  type Batch,
  BATCH_COLUMNS,
  closeBatch,
  createBatch,
  deleteBatches,
  postponeBatch,
  releaseBatch,
  unsentIn,
} from "./batches";
import type { SendAttempt } from "./send-attempts";
import { type Settlement, settleMessages } from "./settle-messages";
import { storeWordsOfBatches } from "./words";

const MAX_BACKOFF_MS = 5 * 60_000;
/** Waits of 1, 2, 4 … 128 minutes: a little over four hours in all. */
const MAX_SEND_ATTEMPTS = 9;

const providerError = (detail: string): MessageReason => ({ code: "provider-error", detail });

type FinishedAttempt = SendAttempt & { result: SendResult };
type Accepted = SendAttempt & { result: Extract<SendResult, { kind: "accepted" }> };

/** A provider's words may be stored for the whole channel, where erasure would not find an address. */
function withoutRecipients(reason: string, { messages }: SendAttempt): string {
  const addresses = messages.flatMap(({ to }) => [to, withAsciiDomain(to)]);
  return addresses.reduce((text, address) => text.replaceAll(address, "recipient"), reason);
}

export async function recordSendResults(
  scope: TenantScope,
  attempts: FinishedAttempt[],
  provider: RemoteProvider,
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
      const told = "reason" in result ? { ...result, reason: withoutRecipients(result.reason, attempt) } : result;
      await recordUnaccepted(scope, { ...attempt, batch }, told, provider);
    }
  }
  await recordAccepted(scope, accepted, provider.name);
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
  provider: RemoteProvider,
): Promise<void> {
  const [{ now }, { batch }] = [scope, attempt];
  const inMs = (delay: number): Date => new Date(now.getTime() + delay);
  const backOff = inMs(Math.min(500 * 2 ** batch.attempts, MAX_BACKOFF_MS));
  const retry = (openAttempts: number, detail: string, dueAt: Date): Promise<void> =>
    postponeBatch(scope, { ...batch, openAttempts }, { code: "will-retry", detail }, dueAt);
  // This attempt sent nothing. If an earlier one may have, the messages must stay under its key.
  const othersMayHaveSent = batch.openAttempts > 1;
  const sendLater = (detail: string, dueAt: Date): Promise<void> =>
    othersMayHaveSent
      ? retry(batch.openAttempts - 1, detail, dueAt)
      : releaseBatch(scope, batch, { reason: providerError(detail), dueAt });

  if (result.kind === "unreachable" || result.kind === "lost" || (result.kind === "uncertain" && batch.attempts === 1))
    await recordOutage(scope, batch.channel, provider, result);
  switch (result.kind) {
    case "not-sent":
      return batch.attempts < MAX_SEND_ATTEMPTS
        ? retry(0, result.reason, inMs(30_000 * 2 ** batch.attempts))
        : closeBatch(scope, batch, "failed", {
            code: "out-of-attempts",
            detail: result.reason,
            attempts: MAX_SEND_ATTEMPTS,
          });
    case "unreachable":
      return sendLater(result.reason, inMs(UNIT_MS.minutes));
    case "lost":
      return closeBatch(scope, batch, "unknown", providerError(result.reason));
    case "suspect":
      if (result.blamesSender && !(await hasWorkedLately(scope, batch, "sentAt"))) {
        await holdChannel(scope, batch.channel, provider, result);
        return sendLater(result.reason, now);
      }
      await countSuspectRefusal(scope, batch.channel, provider, result.reason);
      return closeBatch(scope, batch, "failed", providerError(result.reason));
    case "uncertain":
      return retry(batch.openAttempts, result.reason, backOff);
    case "rate-limited":
      return sendLater(result.reason, inMs(result.retryAfterMs));
    case "over-quota":
    case "denied":
      await holdChannel(scope, batch.channel, provider, result);
      return sendLater(result.reason, now);
    case "conflict":
      return closeBatch(scope, batch, "unknown", { code: "attempt-conflict" });
    case "invalid":
      if (!othersMayHaveSent)
        return attempt.messages.length === 1
          ? closeBatch(scope, batch, "failed", providerError(result.reason))
          : bisectBatch(scope, batch);
      // A refusal now does not show that the earlier attempt was refused too.
      return batch.attempts < MAX_SEND_ATTEMPTS
        ? sendLater(result.reason, backOff)
        : closeBatch(scope, batch, "unknown", { code: "denied-after-attempt", detail: result.reason });
  }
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
