import { UNIT_MS } from "@/flow/time";
import type { Channel, TenantScope } from "@/server/platform/db";
import { countFailure, type ProviderAccount } from "./channel-problem";
import { holdChannel } from "./hold-channel";

// Some refusals do not say whose problem they are: "this sender cannot reach that number" may hold for one country or
// for all. What happens to the other messages decides.

const REFUSALS_TO_HOLD = 5;
const RECENT_MS = 7 * UNIT_MS.days;

/** Whether a message from this sender has lately got as far as `proof`. */
export async function hasWorkedLately(
  { tx, now }: TenantScope,
  { channel, from }: { channel: Channel; from: string | null },
  proof: "sentAt" | "deliveredAt",
): Promise<boolean> {
  const recent = { gt: new Date(now.getTime() - RECENT_MS) };
  return !!(await tx.message.findFirst({
    where: { channel, from, sentAt: recent, [proof]: recent },
    select: { id: true },
  }));
}

/** Counts a refusal whose message has failed, and holds the channel after a few in a row. */
export async function countSuspectRefusal(
  scope: TenantScope,
  channel: Channel,
  account: ProviderAccount,
  reason: string,
): Promise<void> {
  const problem = await countFailure(scope, channel, "refusals", account, reason);
  if (problem && problem.failures >= REFUSALS_TO_HOLD)
    await holdChannel(scope, channel, account, {
      reason: `${problem.failures} messages in a row have failed. ${reason}`,
    });
}
