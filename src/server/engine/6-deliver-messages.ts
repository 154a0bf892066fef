import { setTimeout as sleep } from "node:timers/promises";
import { UNIT_MS } from "@/flow/time";
import {
  type Batch,
  changeWaiting,
  closeBatch,
  type MailboxProvider,
  type MessageReason,
  nextQueue,
  prepareMessages,
  providerFor,
  recordSendResult,
  type RemoteProvider,
  type SendAttempt,
  type SendQueue,
  settleWaiting,
  startAttempt,
  takeDueBatch,
  type UnavailableProvider,
  withIds,
} from "@/server/delivery";
import { AlteredValue, type App, describeFault, isolatingFaults, reserveRateSlot } from "@/server/platform";
import { type Channel, ENGINE_LOCK, inTenant, lock, type TenantScope, unlessSuspended } from "@/server/platform/db";
import { claimMessages } from "./sending/claim-messages";

const LOCAL_SLICE = 500;
/** Space requests 10% wider than the rate limit requires, to allow for network jitter. */
const SPACING_MARGIN = 1.1;
const RECHECK_MS = 10 * UNIT_MS.minutes;

interface Slice {
  queue: SendQueue & { hasDueBatch: boolean };
  limit: number;
  /** Is told what the slice works on first: a batch that is due for a retry, or a message's id. */
  claimed: (first: Batch | string | undefined) => void;
}

/**
 * Sends one batch of a tenant's due messages on one channel. No transaction is open while the provider is being called.
 * `onWait` is called when the slice begins to wait for the provider.
 */
export async function deliverMessages(
  app: App,
  tenantId: string,
  channel: Channel = "email",
  onWait?: () => void,
): Promise<number> {
  const start = await unlessSuspended(app, tenantId, undefined, async (scope) => {
    const queue = await nextQueue(scope, channel);
    return queue && { queue, provider: await providerFor(scope, channel) };
  });
  if (!start) return 0;
  const { queue, provider } = start;
  if ("temporaryError" in provider && provider.temporaryError) throw provider.temporaryError;
  return isolatingFaults<Batch | string>(
    "send" in provider ? provider.batchSize : LOCAL_SLICE,
    (limit, claimed) =>
      "send" in provider
        ? sendBatch(app, tenantId, provider, { queue, limit, claimed }, onWait)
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

async function sendBatch(
  app: App,
  tenantId: string,
  provider: RemoteProvider,
  slice: Slice,
  onWait?: () => void,
): Promise<number> {
  // Wait for the rate slot before claiming, so that consent is checked just before sending.
  const wait = await reserveRateSlot(app, provider.account, (SPACING_MARGIN * 1_000) / provider.requestsPerSecond);
  if (wait >= 1) {
    onWait?.();
    await sleep(wait);
  }
  const { handled, attempt } = await inSlice(app, tenantId, { handled: 0 }, (scope) =>
    claimBatch(scope, provider, slice),
  );
  if (!attempt) return handled;

  // From here on, a failure leaves the batch to be tried again when its lease ends.
  slice.claimed(undefined);
  onWait?.();
  const result = await provider.send(attempt.batch.id, attempt.batch.from, attempt.messages);
  app.metrics.providerRequests.inc({ result: result.kind });
  if (result.kind !== "accepted")
    app.log.warn({ tenantId, batchId: attempt.batch.id, result: result.kind }, "The provider did not accept a batch");
  await inTenant(app, tenantId, (scope) => recordSendResult(scope, attempt, result, provider.name));
  return handled;
}

async function settleLocally(
  scope: TenantScope,
  provider: MailboxProvider | UnavailableProvider,
  { queue, limit, claimed }: Slice,
): Promise<number> {
  // A batch may be left over from a provider that is no longer configured.
  const abandoned = queue.hasDueBatch ? (await takeDueBatch(scope, queue, undefined, claimed)).handled : 0;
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
    await changeWaiting(scope, withIds(sendable), { status: "held", reason, dueAt });
  }
  return abandoned + handled;
}

/**
 * Claims a batch that is due for a retry, or creates a new one. The attempt is recorded before the provider is called.
 */
async function claimBatch(
  scope: TenantScope,
  provider: RemoteProvider,
  { queue, limit, claimed }: Slice,
): Promise<{ handled: number; attempt?: SendAttempt }> {
  const retry = queue.hasDueBatch ? await takeDueBatch(scope, queue, provider, claimed) : { handled: 0 };
  if (retry.handled > 0 && !retry.earlierAttempts) return retry;
  const { handled, sendable } = await claimMessages(scope, queue, limit, claimed);
  const attempt = await startAttempt(scope, queue, provider, sendable, retry.earlierAttempts);
  return attempt ? { handled, attempt } : { handled: handled + retry.handled };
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
