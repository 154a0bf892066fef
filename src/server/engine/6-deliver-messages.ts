import { setTimeout as sleep } from "node:timers/promises";
import { UNIT_MS } from "@/flow/time";
import {
  type Batch,
  changeWaiting,
  type Claim,
  closeBatch,
  forgetFailures,
  holdDueMessages,
  loadProblem,
  type MailboxProvider,
  type MessageReason,
  nextQueue,
  prepareMessages,
  providerFor,
  recordSendResults,
  type RemoteProvider,
  type SendQueue,
  settleWaiting,
  startAttempts,
  takeDueBatch,
  testProvider,
  type UnavailableProvider,
  warnOfUnusableChannel,
  withIds,
} from "@/server/delivery";
import { AlteredValue, type App, describeFault, isolatingFaults, reserveRateSlot } from "@/server/platform";
import {
  type Channel,
  type ChannelProblem,
  ENGINE_LOCK,
  inTenant,
  lock,
  Prisma,
  type TenantScope,
  unlessSuspended,
} from "@/server/platform/db";
import { claimMessages } from "./sending/claim-messages";
import { recheckExits } from "./sending/recheck-exits";

const SLICE = 500;
/** A slice claims as many batches as the provider's rate lets leave within this long, so that its checks stay fresh. */
const CLAIM_AHEAD_MS = 100;
/** Space requests 10% wider than the rate limit requires, to allow for network jitter. */
const SPACING_MARGIN = 1.1;
const RECHECK_MS = 10 * UNIT_MS.minutes;

interface Slice {
  queue: SendQueue & { hasDueBatch: boolean };
  limit: number;
  /** The channel's recent failures, as the slice began. */
  outage?: ChannelProblem;
  /** Is told what the slice works on first: a batch that is due for a retry, or a message's id. */
  claimed: (first: Batch | string | undefined) => void;
}

/**
 * Sends one slice of a tenant's due messages on one channel. No transaction is open while the provider is being called.
 * `onWait` is called when the slice begins to wait for the provider.
 */
export async function deliverMessages(
  app: App,
  tenantId: string,
  channel: Channel = "email",
  onWait?: () => void,
): Promise<number> {
  const start = await unlessSuspended(app, tenantId, undefined, async (scope) => {
    const problem = await loadProblem(scope, channel);
    const held = problem?.kind === "account" ? await holdDueMessages(scope, channel) : undefined;
    if (held !== undefined) return held;
    const outage = problem?.kind === "account" ? undefined : problem;
    const queue = await nextQueue(scope, channel, !!outage?.retryAt && outage.retryAt > scope.now);
    return queue && { queue, outage, provider: await providerFor(scope, channel) };
  });
  if (typeof start !== "object") return start ?? 0;
  const { queue, outage, provider } = start;
  if ("temporaryError" in provider && provider.temporaryError) throw provider.temporaryError;
  return isolatingFaults<Batch | string>(
    "send" in provider ? sliceSizeFor(provider) : SLICE,
    (limit, claimed) =>
      "send" in provider
        ? sendBatches(app, tenantId, provider, { queue, limit, claimed, outage }, onWait)
        : inSlice(app, tenantId, 0, (scope) => settleLocally(scope, provider, { queue, limit, claimed })),
    (first, error) => giveUp(app, tenantId, first, error),
  );
}

/** The engine lock keeps out erasure and the approval of a template, which must each see what a slice has done. */
function inSlice<T>(
  app: App,
  tenantId: string,
  idle: NoInfer<T>,
  work: (scope: TenantScope) => Promise<T>,
): Promise<T> {
  return unlessSuspended(app, tenantId, idle, async (scope) => {
    await lock(scope, ENGINE_LOCK, "shared");
    return work(scope);
  });
}

const spacingOf = ({ requestsPerSecond }: RemoteProvider): number => (SPACING_MARGIN * 1_000) / requestsPerSecond;

/** Without idempotency keys, a crash leaves every claimed message in doubt, so only one batch is claimed. */
function sliceSizeFor(provider: RemoteProvider): number {
  const batches = provider.idempotencyWindowMs > 0 ? 1 + Math.floor(CLAIM_AHEAD_MS / spacingOf(provider)) : 1;
  return Math.min(SLICE, batches * provider.batchSize);
}

async function sendBatches(
  app: App,
  tenantId: string,
  provider: RemoteProvider,
  slice: Slice,
  onWait?: () => void,
): Promise<number> {
  const spacing = spacingOf(provider);
  // Wait for the rate slot before claiming, so that consent is checked just before sending.
  const wait = await reserveRateSlot(app, provider.account, spacing);
  if (wait >= 1) {
    onWait?.();
    await sleep(wait);
  }
  const { handled, attempts = [] } = await inSlice(app, tenantId, { handled: 0 }, (scope) =>
    claimBatches(scope, provider, slice),
  );
  if (attempts.length === 0) return handled;

  // From here on, a failure leaves the batches to be tried again when their lease ends.
  slice.claimed(undefined);
  onWait?.();
  const secondSlot =
    attempts.length > 1 ? await reserveRateSlot(app, provider.account, spacing, attempts.length - 1) : 0;
  const finished = await Promise.all(
    attempts.map(async (attempt, index) => {
      if (index > 0) await sleep(secondSlot + (index - 1) * spacing);
      const { id: batchId, from } = attempt.batch;
      const result = await provider.send(batchId, from, attempt.messages);
      app.metrics.providerRequests.inc({ result: result.kind });
      if (result.kind !== "accepted")
        app.log.warn({ tenantId, batchId, result: result.kind }, "The provider did not accept a batch");
      return { ...attempt, result };
    }),
  );
  await inTenant(app, tenantId, async (scope) => {
    await recordSendResults(scope, finished, provider);
    const isUp = finished.some(({ result }) => ["accepted", "invalid", "not-sent", "conflict"].includes(result.kind));
    if (slice.outage && isUp) await forgetFailures(scope, slice.queue.channel);
  });
  return handled;
}

async function settleLocally(
  scope: TenantScope,
  provider: MailboxProvider | UnavailableProvider,
  { queue, limit, claimed }: Slice,
): Promise<number> {
  // A batch may be left over from a provider that is no longer configured.
  const abandoned = queue.hasDueBatch
    ? (await takeDueBatch(scope, queue, undefined, claimed, recheckExits)).handled
    : 0;
  const { handled, sendable } = await claimMessages(scope, queue, limit, claimed);
  if (provider.name === "mailbox") {
    const prepared = await prepareMessages(scope, sendable);
    await settleWaiting(
      scope,
      prepared.map(({ id, words }) => ({ id, words, status: "sent", from: provider.from, provider: "mailbox" })),
    );
  } else {
    const dueAt = new Date(scope.now.getTime() + RECHECK_MS);
    const reason = { code: "provider-unavailable", detail: provider.reason } as const;
    await changeWaiting(scope, withIds(sendable), {
      status: "held",
      reason,
      also: Prisma.sql`hold = 'provider'`,
      dueAt,
    });
    if (sendable.length > 0) await warnOfUnusableChannel(scope, queue.channel, provider.reason);
  }
  return abandoned + handled;
}

/**
 * Claims a batch that is due for a retry, or creates new ones. Each attempt is recorded before the provider is called.
 */
async function claimBatches(
  scope: TenantScope,
  provider: RemoteProvider,
  { queue, limit, claimed, outage }: Slice,
): Promise<Claim> {
  const retry: Claim = queue.hasDueBatch
    ? await takeDueBatch(scope, queue, provider, claimed, recheckExits)
    : { handled: 0 };
  if (retry.handled > 0 && !retry.earlierAttempts) return retry;
  const claim = async (most: number): Promise<Claim> => {
    const { handled, sendable } = await claimMessages(scope, queue, most, claimed);
    const attempts = await startAttempts(scope, queue, provider, sendable, retry.earlierAttempts);
    return { handled: attempts.length > 0 ? handled : handled + retry.handled, attempts };
  };
  if (!outage?.retryAt) return claim(limit);
  return (await testProvider(scope, queue.channel, () => claim(1))) ?? { handled: retry.handled };
}

/** Fails what cannot be made ready, with the cause. A manager can send it again. */
function giveUp(app: App, tenantId: string, first: Batch | string, error: unknown): Promise<void> {
  app.log.error(
    { error, tenantId, id: typeof first === "string" ? first : first.id },
    "A message could not be made ready to send",
  );
  const reason: MessageReason =
    error instanceof AlteredValue
      ? { code: "undecryptable", detail: error.message }
      : { code: "unprepared", detail: describeFault(error) };
  return inTenant(app, tenantId, async (scope) => {
    if (typeof first === "string") await changeWaiting(scope, withIds([{ id: first }]), { status: "failed", reason });
    else await closeBatch(scope, first, first.openAttempts > 0 ? "unknown" : "failed", reason);
  });
}
