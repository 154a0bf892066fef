import { z } from "zod";
import { formatList, pluralise } from "@/flow/format-text";
import { RequestError } from "@/server/platform";
import { Channel, lock, Prisma, type TenantScope } from "@/server/platform/db";
import { type ActorScope, recordAudit } from "@/server/tenancy";
import { describeProblem, listProblems } from "../problems/channel-problem";
import { releaseChannels, reopenChannels } from "../problems/hold-channel";
import { withSentence } from "../reasons/read-reason";
import { countCouponHolds } from "./coupon-hold";
import { HOLDS_LOCK } from "./holds-lock";
import { changeWaiting, withIds } from "./waiting-messages";

export const holdCode = z.enum(["resumed", "limit", "brake", "provider", "coupon"]);
export type HoldCode = z.infer<typeof holdCode>;

/** The holds that a manager cannot release, each with what ends it. */
const UNRELEASABLE: Partial<Record<HoldCode, string>> = {
  limit: "These messages go on when the limit is raised or the month turns.",
  coupon: "These messages go on when their coupon has codes.",
};

export const holdSchema = z.object({
  code: holdCode,
  count: z.number(),
  releasable: z.boolean(),
  reason: z.string().optional().describe("For `provider` and `coupon`: what to mend."),
});

export const holdDecision = z.object({
  code: holdCode,
  action: z.enum(["release", "discard"]),
  flowId: z.guid("must be an id").optional(),
});

/** If `until` is given, delivery rechecks the messages at that time. */
export async function holdMessages(
  scope: TenantScope,
  messages: { id: string }[],
  hold: Exclude<HoldCode, "provider" | "coupon">,
  until: Date | null = null,
): Promise<void> {
  if (messages.length === 0) return;
  const also = Prisma.sql`hold = ${hold}`;
  await changeWaiting(scope, withIds(messages), { status: "held", reason: { code: hold }, also, dueAt: until });
}

export async function listHolds(
  scope: TenantScope,
  { flowId }: { flowId?: string } = {},
): Promise<z.infer<typeof holdSchema>[]> {
  const { tx } = scope;
  const where = { status: "held", hold: { not: null }, flowId } as const;
  const groups = await tx.message.groupBy({ by: "hold", where, _count: true, orderBy: { hold: "asc" } });
  const counts = new Map(groups.map(({ hold, _count }) => [holdCode.parse(hold), _count]));
  const problems = (await listProblems(scope)).filter(({ kind }) => kind === "account");
  // A held channel is listed even while all that it stops is in doubtful batches.
  if (problems.length > 0 && !counts.has("provider")) counts.set("provider", 0);
  let reason = problems.map(describeProblem).join(" ");
  if (counts.has("provider") && !reason) {
    const select = { reason: true, reasonCode: true, reasonValues: true };
    const message = await tx.message.findFirst({ where: { ...where, hold: "provider" }, select });
    reason = (message && withSentence(message).reason) ?? "";
  }
  const keys = counts.has("coupon") ? [...(await countCouponHolds(scope, flowId)).keys()].map((key) => `“${key}”`) : [];
  return [...counts].map(([code, count]) => ({
    code,
    count,
    releasable: !UNRELEASABLE[code],
    ...(code === "provider" && { reason }),
    ...(code === "coupon" && { reason: `They go on when there are codes for ${formatList(keys, "and")}.` }),
  }));
}

/**
 * Releases or discards all messages held under one code, optionally in one flow. Released messages must still pass the
 * send checks.
 */
export async function releaseOrDiscardHeld(
  scope: ActorScope,
  { code, action, flowId }: z.infer<typeof holdDecision>,
  channels: Channel[] = Object.values(Channel),
): Promise<number> {
  const { now, actor } = scope;
  const isRelease = action === "release";
  const refusal = isRelease && UNRELEASABLE[code];
  if (refusal) throw new RequestError("CONFLICT", refusal);
  if (code === "provider" && isRelease) return releaseChannels(scope, channels, flowId);
  if (code === "provider" && !flowId) await reopenChannels(scope, channels);
  await lock(scope, HOLDS_LOCK);
  const { length: count } = await changeWaiting(
    scope,
    Prisma.sql`m.status = 'held' AND m.hold = ${code} AND o."flowId" = coalesce(${flowId ?? null}::uuid, o."flowId")`,
    isRelease
      ? { status: "queued", reason: null, also: Prisma.sql`hold = NULL, "releasedAt" = ${now}`, dueAt: now }
      : { status: "skipped", reason: { code: "discarded", by: actor.name }, also: Prisma.sql`hold = NULL` },
  );
  if (isRelease && code === "resumed" && !flowId) await clearBacklog(scope);
  return count;
}

export async function resolveHold(
  scope: ActorScope,
  decision: z.infer<typeof holdDecision>,
  channels?: Channel[],
): Promise<{ count: number }> {
  const { code, action, flowId } = decision;
  const count = await releaseOrDiscardHeld(scope, decision, channels);
  await recordAudit(scope, {
    category: "changed",
    action: `holds.${action}`,
    summary: `${action === "release" ? "Released" : "Discarded"} ${pluralise(count, "held message")} (${code})`,
    subjectId: flowId,
  });
  return { count };
}

/** Clears the suspension's backlog, so that no further messages are held because of it. */
async function clearBacklog({ tx, tenant }: TenantScope): Promise<void> {
  await tx.$executeRaw`UPDATE tenants SET backlog = NULL WHERE id = ${tenant.id}::uuid`;
  await tx.$executeRaw`UPDATE runs SET overdue = false WHERE overdue`;
}
