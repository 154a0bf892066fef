import { UNIT_MS } from "@/flow/time";
import { type App, DELIVERY_JOBS, scheduleChore } from "@/server/platform";
import { type Channel, type ChannelProblem, inTenant, lock, Prisma, type TenantScope } from "@/server/platform/db";
import { dayOf, raiseNotice } from "@/server/tenancy";
import { type Batch, BATCH_COLUMNS, releaseBatch } from "../outbox/batches";
import { HOLDS_LOCK } from "../outbox/holds-lock";
import { changeWaiting } from "../outbox/waiting-messages";
import { storeWordsOfBatches } from "../outbox/words";
import { providerFor } from "../providers/provider-for";
import type { MessageReason } from "../reasons/message-reason";
import { CHANNEL_NOUNS, describeProblem, loadProblem, type ProviderAccount } from "./channel-problem";

const { sql } = Prisma;

const HELD_AT_ONCE = 2_000;
/** How often a held channel is checked for a change that nothing announces, such as the platform's key. */
const RECHECK_MS = 5 * UNIT_MS.minutes;
/** A batch that may have been accepted keeps its key, and so cannot be held. It is put off by this much at a time. */
const PARKED_MS = UNIT_MS.hours;

/** Stops a channel because of its account, and tells the managers. With `retryAfterMs`, it is only a used-up quota. */
export async function holdChannel(
  scope: TenantScope,
  channel: Channel,
  { fingerprint, isPlatform }: ProviderAccount,
  { reason, retryAfterMs }: { reason: string; retryAfterMs?: number },
): Promise<void> {
  const { app, tx, tenant, now } = scope;
  const retryAt = retryAfterMs === undefined ? null : new Date(now.getTime() + retryAfterMs);
  const [problem] = await tx.$queryRaw<ChannelProblem[]>`
    INSERT INTO channel_problems AS p (channel, kind, reason, fingerprint, "isPlatform", failures, since, "retryAt")
    VALUES (${channel}::"Channel", 'account', ${reason}, ${fingerprint}, ${isPlatform}, 0, ${now}, ${retryAt}::timestamptz)
    ON CONFLICT ("tenantId", channel) DO UPDATE SET (kind, reason, fingerprint, "isPlatform", failures, since, "retryAt") =
      ('account', excluded.reason, excluded.fingerprint, excluded."isPlatform", 0, excluded.since, excluded."retryAt")
    WHERE p.kind <> 'account' RETURNING *`;
  if (!problem) return;
  if (isPlatform) app.log.error({ tenantId: tenant.id, reason }, "The platform's email account needs mending");
  await scheduleChore(scope, "check-channels");
  await raiseNotice(scope, {
    key: `channel:${channel}:${retryAt ? dayOf(now) : now.toISOString()}`,
    role: "manager",
    title: `${CHANNEL_NOUNS[channel]} is held, as its provider refuses the account`,
    body: describeProblem(problem),
    path: "/mailbox",
  });
}

/** Tells the managers, once a day, that the channel's own settings hold its messages. */
export function warnOfUnusableChannel(scope: TenantScope, channel: Channel, reason: string): Promise<void> {
  const title = `${CHANNEL_NOUNS[channel]} is held until its settings are mended`;
  const key = `channel:${channel}:settings:${dayOf(scope.now)}`;
  return raiseNotice(scope, { key, role: "manager", title, body: reason, path: "/settings/sending" });
}

/** Holds some of what has come due on a held channel. Returns how many, or undefined if the channel is not held. */
export async function holdDueMessages(scope: TenantScope, channel: Channel): Promise<number | undefined> {
  const { tx, now } = scope;
  await lock(scope, HOLDS_LOCK, "shared");
  const problem = await loadProblem(scope, channel);
  if (problem?.kind !== "account") return undefined;
  const isDue = sql`channel = ${channel}::"Channel" AND "dueAt" <= ${now}`;
  const batches = await tx.$queryRaw<
    Batch[]
  >`SELECT ${BATCH_COLUMNS} FROM batches WHERE ${isDue} FOR UPDATE SKIP LOCKED`;
  for (const batch of batches) {
    await storeWordsOfBatches(scope, batch.id);
    if (batch.openAttempts === 0) await releaseBatch(scope, batch, { reason: null, dueAt: now });
    else await tx.batch.updateMany({ where: { id: batch.id }, data: { dueAt: new Date(now.getTime() + PARKED_MS) } });
  }
  const reason: MessageReason = {
    code: problem.retryAt ? "over-quota" : "provider-unavailable",
    detail: problem.reason,
  };
  const held = await changeWaiting(
    scope,
    sql`o.id = ANY(ARRAY(SELECT id FROM outbox WHERE ${isDue} LIMIT ${HELD_AT_ONCE}))`,
    {
      status: "held",
      reason,
      also: sql`hold = 'provider'`,
      // What waits for a quota goes when that resets, even if a member has released only some of it.
      dueAt: problem.retryAt && new Date(Math.max(problem.retryAt.getTime(), now.getTime() + UNIT_MS.minutes)),
      skipLocked: true,
    },
  );
  return batches.length + held.length;
}

/** Lets channels send again, starting with their doubtful batches. If the cause is still there, they are held again. */
export async function reopenChannels(scope: TenantScope, channels: Channel[]): Promise<void> {
  const { tx, now } = scope;
  await lock(scope, HOLDS_LOCK);
  const where = { channel: { in: channels } };
  if ((await tx.channelProblem.deleteMany({ where })).count === 0) return;
  // A batch that is due within a minute may be in flight.
  const later = { gt: new Date(now.getTime() + UNIT_MS.minutes) };
  await tx.batch.updateMany({ where: { ...where, dueAt: later }, data: { dueAt: now } });
  for (const channel of channels) scope.wake({ job: DELIVERY_JOBS[channel] });
}

/** Reopens channels and queues what they held. Unlike other releases, it lifts no brake. Returns how many. */
export async function releaseChannels(scope: TenantScope, channels: Channel[], flowId?: string): Promise<number> {
  await reopenChannels(scope, channels);
  const held = sql`m.status = 'held' AND m.hold = 'provider' AND o.channel = ANY(${channels}::"Channel"[])
    AND o."flowId" = coalesce(${flowId ?? null}::uuid, o."flowId")`;
  const queued = await changeWaiting(scope, held, {
    status: "queued",
    reason: null,
    also: sql`hold = NULL`,
    dueAt: scope.now,
  });
  return queued.length;
}

/** A chore: releases each channel whose settings have changed since its problem, or whose quota may have been reset. */
export function checkChannels(app: App, tenantId: string): Promise<Date | null> {
  return inTenant(app, tenantId, async (scope) => {
    const times: number[] = [];
    for (const { channel, kind, fingerprint, retryAt } of await scope.tx.channelProblem.findMany()) {
      const provider = await providerFor(scope, channel);
      const isChanged = "send" in provider ? provider.fingerprint !== fingerprint : provider.name === "mailbox";
      if (isChanged || (kind === "account" && retryAt && retryAt <= scope.now)) await releaseChannels(scope, [channel]);
      else if (kind === "account") times.push(scope.now.getTime() + RECHECK_MS, retryAt?.getTime() ?? Infinity);
    }
    return times.length > 0 ? new Date(Math.min(...times)) : null;
  });
}
