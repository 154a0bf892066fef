import { UNIT_MS } from "@/flow/time";
import type { Channel, TenantScope } from "@/server/platform/db";
import { raiseNotice } from "@/server/tenancy";
import { SEND_TIMEOUT_MS } from "../providers/provider";
import { CHANNEL_NOUNS, countFailure, describeProblem, loadProblem, type ProviderAccount } from "./channel-problem";

// After a few new batches fail in a row, the rest of the outbox stays where it is. One message at a time then tests
// the provider, until any request succeeds. A retried batch never counts, so one that always fails stops nothing.

const FAILURES_TO_OPEN = 3;
const FIRST_WAIT_MS = 5_000;
/** The more that a failed test costs, the less often one is made. Doubtful batches also test as they are retried. */
const LONGEST_WAIT_MS = { unreachable: 5 * UNIT_MS.minutes, lost: 15 * UNIT_MS.minutes, uncertain: UNIT_MS.hours };
const TELL_AFTER_MS = 15 * UNIT_MS.minutes;

export async function recordOutage(
  scope: TenantScope,
  channel: Channel,
  account: ProviderAccount,
  { kind, reason }: { kind: keyof typeof LONGEST_WAIT_MS; reason: string },
): Promise<void> {
  const { tx, now } = scope;
  const problem = await countFailure(scope, channel, "outage", account, reason);
  if (!problem || problem.failures < FAILURES_TO_OPEN) return;
  const wait = Math.min(FIRST_WAIT_MS * 2 ** (problem.failures - FAILURES_TO_OPEN), LONGEST_WAIT_MS[kind]);
  await tx.channelProblem.updateMany({ where: { channel }, data: { retryAt: new Date(now.getTime() + wait) } });
  if (now.getTime() - problem.since.getTime() < TELL_AFTER_MS) return;
  await raiseNotice(scope, {
    key: `outage:${channel}:${problem.since.toISOString()}`,
    role: "manager",
    title: `${CHANNEL_NOUNS[channel]} is waiting for its provider`,
    body: describeProblem(problem),
    path: "/mailbox",
  });
}

/** While the breaker is open, lets `claim` start one attempt when the next test is due, and no other worker's. */
export async function testProvider<Claim extends { attempts?: unknown[] }>(
  scope: TenantScope,
  channel: Channel,
  claim: () => Promise<Claim>,
): Promise<Claim | undefined> {
  const { retryAt } = (await loadProblem(scope, channel, "lock")) ?? {};
  if (retryAt && retryAt > scope.now) return undefined;
  const claimed = await claim();
  const data = { retryAt: new Date(scope.now.getTime() + SEND_TIMEOUT_MS) };
  if (retryAt && claimed.attempts?.length)
    await scope.tx.channelProblem.updateMany({ where: { channel, kind: "outage" }, data });
  return claimed;
}
