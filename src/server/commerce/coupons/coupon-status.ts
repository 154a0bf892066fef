import { UNIT_MS } from "@/flow/time";
import type { Coupon, TenantScope } from "@/server/platform/db";
import { countGivenLately, countLeft, hasEnded } from "./stock";

export const COUPON_STATUSES = ["ready", "low", "empty", "in_review", "rejected", "store_problem", "ended"] as const;

export interface CouponState {
  status: (typeof COUPON_STATUSES)[number];
  /** How many codes can be given now. */
  left: number;
  /** What is wrong and what to do, unless it is ready. */
  problem: string | null;
}

/** A large pool is not short while it has more than this, unless a day's use would empty it. */
const PLENTY = 100;

async function isRunningShort(scope: TenantScope, coupon: Coupon, left: number): Promise<boolean> {
  if (left < (await countGivenLately(scope, coupon, UNIT_MS.days))) return true;
  return left <= PLENTY && left * 10 <= (await scope.tx.couponCode.count({ where: { couponId: coupon.id } }));
}

/** An offer with no codes is still ready, as its store makes them when mail needs them. */
export async function stateOf(scope: TenantScope, coupon: Coupon): Promise<CouponState> {
  const left = await countLeft(scope, coupon);
  const state = (status: CouponState["status"], problem: string | null): CouponState => ({ status, left, problem });
  if (!coupon.approvedAt) {
    const isRejected = await scope.tx.approval.count({ where: { id: coupon.approvalId ?? "", status: "rejected" } });
    return isRejected
      ? state("rejected", "A manager sent its offer back. Delete it, and make another with the same key.")
      : state("in_review", "Its offer waits for a manager’s approval.");
  }
  if (hasEnded(coupon, scope.now))
    return state("ended", "Its offer has ended. Delete it, and make another with the same key.");
  if (coupon.problem) return state("store_problem", `Its store made no codes. ${coupon.problem}`);
  if (coupon.offer) return state("ready", null);
  if (left === 0) return state("empty", "It has no codes left. Add more.");
  return (await isRunningShort(scope, coupon, left))
    ? state("low", "Its codes are running short. Add more before messages are held.")
    : state("ready", null);
}

/** A sentence for each of these coupons that could give a message no code now. */
export async function couponProblems(scope: TenantScope, keys: string[]): Promise<string[]> {
  if (keys.length === 0) return [];
  const coupons = await scope.tx.coupon.findMany({ where: { key: { in: keys }, deletedAt: null } });
  const problems: string[] = [];
  for (const key of new Set(keys)) {
    const coupon = coupons.find((one) => one.key === key);
    const state = coupon && (await stateOf(scope, coupon));
    if (!state) problems.push(`There is no coupon with the key “${key}”, so messages that use it are held.`);
    else if (state.problem && state.left === 0)
      problems.push(`Messages that use the coupon “${key}” are held. ${state.problem}`);
  }
  return problems;
}
