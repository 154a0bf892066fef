import { pluralise } from "@/flow/format-text";
import { Prisma, type TenantScope } from "@/server/platform/db";
import type { ReasonCode } from "../reasons/message-reason";
import { type BrakeCause, brakeSettingsOf } from "./brake-settings";
import { thresholdPeriod } from "./threshold-period";
import type { ThresholdResult } from "./trip-brake";

export type RateCause = Exclude<BrakeCause, "volume">;

const RATES = {
  bounces: { at: "sentAt", bad: Prisma.sql`"bouncedAt" IS NOT NULL`, among: "sent", words: "bounced" },
  complaints: {
    at: "sentAt",
    bad: Prisma.sql`"complainedAt" IS NOT NULL`,
    among: "sent",
    words: "got a spam complaint",
  },
  blanks: {
    at: "createdAt",
    bad: Prisma.sql`status = 'held' AND "reasonCode" = ${"blanks" satisfies ReasonCode}`,
    among: "made",
    words: "had a variable with no value and no fallback",
  },
};

/** At so low a rate, one or two complaints in a small sample are chance. */
const MIN_COMPLAINTS = 3;

export async function checkRateThreshold(
  scope: TenantScope,
  flowId: string,
  cause: RateCause,
): Promise<ThresholdResult> {
  const period = await thresholdPeriod(scope, flowId, cause);
  if (!period) return { room: Infinity };
  const { percent, sample } = brakeSettingsOf(scope.tenant)[cause];
  const { at, bad, among, words } = RATES[cause];
  const [{ total, count } = { total: 0, count: 0 }] = await scope.tx.$queryRaw<{ total: number; count: number }[]>`
    SELECT count(*)::int AS total, count(*) FILTER (WHERE ${bad})::int AS count FROM messages
    WHERE "flowId" = ${flowId}::uuid AND ${Prisma.raw(`"${at}"`)} > ${period.since} AND NOT transactional`;

  const least = cause === "complaints" && percent < 0.1 ? MIN_COMPLAINTS : 1;
  const limit = Math.max(least, Math.ceil((Math.max(total, sample) * percent) / 100));
  if (total < sample || count < limit) return { room: Math.max(0, limit - count - 1) };
  const share = ((100 * count) / total).toLocaleString("en", { maximumFractionDigits: 2 });
  const when = period.afterDiscard ? "since the last discard" : "in the last 24 hours";
  return {
    reason: `Of ${pluralise(total, "message")} ${among} ${when}, ${count.toLocaleString("en")} ${words}. That is ${share}%, and the brake trips at ${percent}%.`,
    figures: { count, total, percent },
  };
}
