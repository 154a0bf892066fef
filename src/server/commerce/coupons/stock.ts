import { UNIT_MS } from "@/flow/time";
import { type Coupon, Prisma, type TenantScope } from "@/server/platform/db";
import type { Offer } from "./offer";

/** Null for a pool. */
export const offerOf = ({ offer }: Pick<Coupon, "offer">): Offer | null => offer as Offer | null;

export function hasEnded(coupon: Coupon, now: Date): boolean {
  const endsAt = offerOf(coupon)?.endsAt;
  return !!endsAt && new Date(endsAt) <= now;
}

/** SQL condition: the code is free and, if it is given at `at`, works for as long as its offer promises. */
export function canBeGiven(coupon: Coupon, at: Date): Prisma.Sql {
  const until = new Date(at.getTime() + (offerOf(coupon)?.validDays ?? 0) * UNIT_MS.days);
  return Prisma.sql`"couponId" = ${coupon.id}::uuid AND "givenAt" IS NULL AND "redeemedBy" IS NULL
    AND ("expiresAt" IS NULL OR "expiresAt" > ${until})`;
}

export async function countLeft({ tx, now }: TenantScope, coupon: Coupon, at = now): Promise<number> {
  const [row] = await tx.$queryRaw<{ count: number }[]>`
    SELECT count(*)::int FROM coupon_codes WHERE ${canBeGiven(coupon, at)}`;
  return row?.count ?? 0;
}

export function countGivenLately({ tx, now }: TenantScope, { id }: Coupon, withinMs: number): Promise<number> {
  const since = new Date(now.getTime() - withinMs);
  return tx.couponCode.count({ where: { couponId: id, givenAt: { gt: since } } });
}
