import { formatList } from "@/flow/format-text";
import { hasEnded } from "@/server/commerce";
import { found, RequestError } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { findCouponUses } from "./coupon-uses";

/**
 * Its free codes go. The rest stay, so that they are never given again. An offer that is unapproved, has ended or has
 * lost its store can be deleted while in use, as that is how its key passes to a new one.
 */
export async function deleteCoupon(scope: TenantScope, { id }: { id: string }): Promise<{ id: string }> {
  const { tx, now } = scope;
  const coupon = found(await tx.coupon.findFirst({ where: { id, deletedAt: null } }), "coupon");
  const { key, storeId, approvalId, approvedAt } = coupon;
  const hasLostStore = !!storeId && (await tx.storeLink.count({ where: { id: storeId } })) === 0;
  const uses = approvedAt && !hasLostStore && !hasEnded(coupon, now) ? await findCouponUses(scope, key) : [];
  const names = uses.map(({ kind, name }) => `the ${kind} “${name}”`);
  if (names.length > 0) throw new RequestError("CONFLICT", `It is used by ${formatList(names, "and")}.`);
  if (approvalId)
    await tx.approval.updateMany({
      where: { id: approvalId, status: "pending" },
      data: { status: "expired", decidedAt: now, comment: "The coupon was deleted." },
    });
  await tx.coupon.updateMany({ where: { id }, data: { deletedAt: now } });
  await tx.couponCode.deleteMany({ where: { couponId: id, givenAt: null, redeemedBy: null } });
  return { id };
}
