import { z } from "zod";
import { DELIVERY_JOBS } from "@/server/platform";
import { Channel, type ChannelProblem, type TenantScope } from "@/server/platform/db";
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

/** Counts one more failure of a kind in a row. Returns nothing if the channel is already held. */
export async function countFailure(
  { tx, now }: TenantScope,
  channel: Channel,
  kind: "outage" | "refusals",
  { fingerprint, isPlatform }: ProviderAccount,
  reason: string,
): Promise<ChannelProblem | undefined> {
  await tx.channelProblem.deleteMany({ where: { channel, kind: { notIn: [kind, "account"] } } });
  const [problem] = await tx.$queryRaw<ChannelProblem[]>`
    INSERT INTO channel_problems AS p (channel, kind, reason, fingerprint, "isPlatform", failures, since)
    VALUES (${channel}::"Channel", ${kind}, ${reason}, ${fingerprint}, ${isPlatform}, 1, ${now})
    ON CONFLICT ("tenantId", channel) DO UPDATE SET failures = p.failures + 1, reason = excluded.reason WHERE p.kind = excluded.kind
    RETURNING *`;
  return problem;
}

/** A request has worked, which ends an outage or a series of refusals. */
export async function forgetFailures(scope: TenantScope, channel: Channel): Promise<void> {
  const { count } = await scope.tx.channelProblem.deleteMany({ where: { channel, kind: { not: "account" } } });
  if (count > 0) scope.wake({ job: DELIVERY_JOBS[channel] });
}

/** An outage counts only once the circuit breaker has opened. */
const stopsSending = ({ kind, retryAt }: ChannelProblem): boolean => kind === "account" || retryAt !== null;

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

export const outageSchema = z.object({ channel: z.enum(Channel), since: z.date(), reason: z.string() });

export async function listOutages(scope: TenantScope): Promise<z.infer<typeof outageSchema>[]> {
  const outages = (await listProblems(scope)).filter(({ kind }) => kind === "outage");
  return outages.map((outage) => ({ ...outage, reason: describeProblem(outage) }));
}
