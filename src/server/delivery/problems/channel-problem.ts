import type { Channel, ChannelProblem, TenantScope } from "@/server/platform/db";
import type { RemoteProvider } from "../providers/provider";

/** What a problem is recorded against. */
export type ProviderAccount = Pick<RemoteProvider, "fingerprint" | "isPlatform">;

export const CHANNEL_NOUNS: Record<Channel, string> = { email: "Email", sms: "SMS" };

export async function loadProblem(
  { tx }: TenantScope,
  channel: Channel,
  mode: "read" | "lock" = "read",
): Promise<ChannelProblem | undefined> {
  const [problem] = await (mode === "lock"
    ? tx.$queryRaw<ChannelProblem[]>`SELECT * FROM channel_problems WHERE channel = ${channel}::"Channel" FOR UPDATE`
    : tx.$queryRaw<ChannelProblem[]>`SELECT * FROM channel_problems WHERE channel = ${channel}::"Channel"`);
  return problem;
}

/** An outage counts only once the circuit breaker has opened. */
export const stopsSending = ({ kind, retryAt }: ChannelProblem): boolean => kind === "account" || retryAt !== null;

/** What is wrong, and what to do or expect. */
export function describeProblem({ kind, reason, isPlatform, retryAt }: ChannelProblem): string {
  if (kind === "outage") return `${reason} Messages stay queued, and go as soon as the provider works again.`;
  if (retryAt) return reason;
  return isPlatform
    ? `${reason} This is the platform’s account, and its admin has been told.`
    : `${reason} Mend the connection or the sender under Settings, Sending, and held messages go by themselves. If you mend it at the provider, release them.`;
}

export async function listProblems({ tx }: TenantScope): Promise<ChannelProblem[]> {
  return (await tx.channelProblem.findMany({ orderBy: { channel: "asc" } })).filter(stopsSending);
}
