import { v7 as newId } from "uuid";
import { pluralise } from "@/flow/format-text";
import { found, RequestError, scheduleChore, throwFieldError } from "@/server/platform";
import { asJson, type Coupon, insertRows, lock, type Prisma, type TenantScope } from "@/server/platform/db";
import { type ActorScope, recordAudit, requestVersionApproval } from "@/server/tenancy";
import { openStore } from "../stores/links/store-link";
import type { CouponInput } from "./coupon-input";
import { describeOffer, type Offer } from "./offer";

const MAX_COUPONS = 200;

interface SavedCoupon {
  id: string;
  added: number;
  /** Codes that were dropped, because this or another coupon has or had them. */
  repeated: number;
  approvalId?: string;
}

/** Returns how many were new. */
export function addCodes(
  { tx }: TenantScope,
  couponId: string,
  codes: string[],
  made?: { expiresAt: Date | null; discountId?: string },
): Promise<number> {
  const rows = codes.map((code) => ({ id: newId(), couponId, code, lookup: code.toLowerCase(), ...made }));
  return insertRows(tx, "coupon_codes", rows, `ON CONFLICT ("tenantId", lookup) DO NOTHING`);
}

async function createCoupon(
  { tx, tenant, now }: TenantScope,
  data: Omit<Prisma.CouponUncheckedCreateInput, "createdAt">,
): Promise<Coupon> {
  if ((await tx.coupon.count({ where: { deletedAt: null } })) >= MAX_COUPONS)
    throw new RequestError("CONFLICT", `A tenant can have ${MAX_COUPONS} coupons at most. Delete one first.`);
  if (!tenant.hasCoupons) await tx.tenant.updateMany({ where: { id: tenant.id }, data: { hasCoupons: true } });
  return tx.coupon.create({ data: { ...data, createdAt: now } });
}

async function createOffer(
  scope: ActorScope,
  { key, name, storeId, offer }: { key: string; name: string; storeId: string; offer: Offer },
): Promise<SavedCoupon> {
  const { tx, tenant, now } = scope;
  found(await tx.connection.findFirst({ where: { id: storeId }, select: { id: true } }), "store");
  const shop = (await openStore(scope, storeId))?.shop;
  if (!shop) throwFieldError(["storeId"], "This store is not connected by its API, so it cannot make codes.");
  if (!shop.canMakeCodes)
    throwFieldError(["storeId"], "This store’s permissions do not let Millrace make codes. Its page says what to do.");
  if (offer.endsAt && new Date(offer.endsAt) <= now) throwFieldError(["offer", "endsAt"], "The end has passed.");
  const { currency } = shop;
  const terms = describeOffer(offer, { currency, timezone: tenant.timezone });
  const approvalId = tenant.requireApproval
    ? await requestVersionApproval(scope, { kind: "coupon", title: name, details: terms, authorIds: [] })
    : undefined;
  const approvedAt = approvalId ? null : now;
  const { id } = await createCoupon(scope, {
    key,
    name,
    storeId,
    currency,
    offer: asJson(offer),
    approvalId,
    approvedAt,
  });
  const summary = `Created the coupon “${name}”: ${terms}`;
  await recordAudit(scope, { category: "changed", action: "coupons.save", summary, subjectId: id });
  return { id, added: 0, repeated: 0, approvalId };
}

async function fillPool(scope: ActorScope, { id, name }: Coupon, codes: string[]): Promise<SavedCoupon> {
  const added = await addCodes(scope, id, codes);
  const summary = `Added ${pluralise(added, "code")} to the coupon “${name}”`;
  await recordAudit(scope, { category: "changed", action: "coupons.save", summary, subjectId: id });
  return { id, added, repeated: codes.length - added };
}

/** Creates an offer or a pool, or adds codes to the pool that has this key. */
export async function saveCoupon(
  scope: ActorScope,
  { key, name = key, codes = [], storeId, offer }: CouponInput,
): Promise<SavedCoupon> {
  await lock(scope, "coupons");
  const existing = await scope.tx.coupon.findFirst({ where: { key, deletedAt: null } });
  if (existing && (offer || existing.offer)) {
    const message = `The key “${key}” belongs to ${existing.offer ? "an offer, which never changes" : "a pool"}. Choose another key.`;
    throw new RequestError("CONFLICT", message, [{ path: ["key"], message }]);
  }
  const saved =
    offer && storeId
      ? await createOffer(scope, { key, name, storeId, offer })
      : await fillPool(scope, existing ?? (await createCoupon(scope, { key, name, approvedAt: scope.now })), codes);
  await scheduleChore(scope, "make-coupon-codes", scope.now, saved.id);
  return saved;
}

export async function approveOffer(scope: TenantScope, approvalId: string): Promise<void> {
  const { id } = found(await scope.tx.coupon.findFirst({ where: { approvalId, deletedAt: null } }), "coupon");
  await scope.tx.coupon.updateMany({ where: { id }, data: { approvedAt: scope.now } });
  await scheduleChore(scope, "make-coupon-codes", scope.now, id);
}
