import { pluralise } from "@/flow/format-text";
import { UNIT_MS } from "@/flow/time";
import { countGivenLately, type CouponState, orderCodes, stateOf } from "@/server/commerce";
import { countCouponHolds, retryCouponHolds } from "@/server/delivery";
import type { App } from "@/server/platform";
import { type Coupon, inTenant, type TenantScope } from "@/server/platform/db";
import { raiseNotice } from "@/server/tenancy";

/** Mail that waits for a busy store is not worth a notice until no code has gone out for this long. */
const STALLED_MS = 15 * UNIT_MS.minutes;
const STALLED = "Its store is too busy to make codes. They go on as it catches up.";

async function findWithHeld(scope: TenantScope, id: string): Promise<{ coupon: Coupon; held: number } | undefined> {
  const coupon = await scope.tx.coupon.findFirst({ where: { id, deletedAt: null } });
  return coupon ? { coupon, held: (await countCouponHolds(scope)).get(coupon.key) ?? 0 } : undefined;
}

/** A shortage is told once for each top-up, and held mail and a failing store once a day. */
async function warnManagers(
  scope: TenantScope,
  { id, name, offer }: Coupon,
  { status, left, problem }: CouponState,
  held: number,
): Promise<void> {
  if (!problem) return;
  const today = scope.now.toISOString().slice(0, 10);
  const uploaded = offer ? 0 : await scope.tx.couponCode.count({ where: { couponId: id } });
  const warn = (key: string, title: string): Promise<void> =>
    raiseNotice(scope, { key: `coupon:${id}:${key}`, role: "manager", title, body: problem, path: `/coupons/${id}` });
  if (held > left) await warn(`held:${uploaded}:${today}`, `Messages are held for want of a code from “${name}”`);
  else if (status === "store_problem") await warn(`store:${today}`, `The store made no codes for “${name}”`);
  else if (uploaded > 0) await warn(`short:${uploaded}`, `The coupon “${name}” has ${pluralise(left, "code")} left`);
}

/** Keeps one coupon's stock ahead of need, lets held mail go as codes arrive, and warns of what stands in the way. */
export async function makeCouponCodes(
  app: App,
  tenantId: string,
  couponId: string,
  onWait?: () => void,
): Promise<Date | null> {
  const before = await inTenant(app, tenantId, (scope) => findWithHeld(scope, couponId));
  if (!before) return null;
  const { nextAt, isBusy, isTransient } = await orderCodes(app, before.coupon, before.held, onWait);
  return inTenant(app, tenantId, async (scope) => {
    const after = await findWithHeld(scope, couponId);
    if (!after) return null;
    const { coupon, held } = after;
    const state = await stateOf(scope, coupon);
    const mayBeBlip = isTransient && !before.coupon.problem;
    const isStalled = isBusy && held > state.left && (await countGivenLately(scope, coupon, STALLED_MS)) === 0;
    if (!mayBeBlip) await warnManagers(scope, coupon, isStalled ? { ...state, problem: STALLED } : state, held);
    if (held === 0 || state.left === 0) return nextAt;
    await retryCouponHolds(scope, coupon.key, state.left);
    // Some of those may be skipped, and leave their codes to the messages behind them.
    return held > state.left ? (nextAt ?? new Date(scope.now.getTime() + UNIT_MS.minutes)) : nextAt;
  });
}
