import { z } from "zod";
import { couponVariable } from "@/flow/coupons";
import {
  COUPON_STATUSES,
  couponFiguresSchema,
  describeOffer,
  flowFiguresSchema,
  loadCouponFigures,
  noFigures,
  offerOf,
  offerSchema,
  stateOf,
} from "@/server/commerce";
import { countCouponHolds } from "@/server/delivery";
import { found } from "@/server/platform";
import { type Coupon, page, type Page, type PageInput, type TenantScope } from "@/server/platform/db";
import { type CouponUse, findCouponUses } from "./coupon-uses";

export const couponSchema = couponFiguresSchema.extend({
  id: z.string(),
  key: z.string(),
  name: z.string(),
  placeholder: z.string().describe("What to write in a message."),
  offer: offerSchema.nullable().describe("Null for a pool."),
  terms: z.string().nullable().describe("The offer in words."),
  storeId: z.string().nullable(),
  storeName: z.string().nullable(),
  approvalId: z.string().nullable(),
  status: z.enum(COUPON_STATUSES),
  problem: z.string().nullable(),
  left: z.number().describe("Codes that can be given now."),
  held: z.number().describe("Messages that wait for a code."),
  flows: z.array(flowFiguresSchema),
  createdAt: z.date(),
});
type ShownCoupon = z.infer<typeof couponSchema>;

async function show(scope: TenantScope, coupons: Coupon[]): Promise<ShownCoupon[]> {
  const { tx, tenant } = scope;
  const figures = await loadCouponFigures(scope, { couponIds: coupons.map(({ id }) => id) });
  const held = await countCouponHolds(scope);
  const stores = await tx.connection.findMany({
    where: { id: { in: coupons.flatMap(({ storeId }) => storeId ?? []) } },
    select: { id: true, name: true },
  });
  const shown: ShownCoupon[] = [];
  for (const coupon of coupons) {
    const offer = offerOf(coupon);
    shown.push({
      ...coupon,
      placeholder: `{{ ${couponVariable(coupon.key)} }}`,
      offer,
      terms: offer && describeOffer(offer, { currency: coupon.currency ?? tenant.currency, timezone: tenant.timezone }),
      storeName: stores.find(({ id }) => id === coupon.storeId)?.name ?? null,
      held: held.get(coupon.key) ?? 0,
      ...(await stateOf(scope, coupon)),
      ...(figures.get(coupon.id) ?? noFigures()),
    });
  }
  return shown;
}

export async function listCoupons(scope: TenantScope, input: PageInput): Promise<Page<ShownCoupon>> {
  const where = { deletedAt: null };
  const coupons = await page(
    input,
    () => scope.tx.coupon.count({ where }),
    (window) => scope.tx.coupon.findMany({ ...window, where: { ...window.where, ...where } }),
  );
  return { ...coupons, items: await show(scope, coupons.items) };
}

export async function getCoupon(
  scope: TenantScope,
  { id }: { id: string },
): Promise<ShownCoupon & { usedBy: CouponUse[] }> {
  const [shown] = await show(scope, await scope.tx.coupon.findMany({ where: { id, deletedAt: null } }));
  const coupon = found(shown, "coupon");
  return { ...coupon, usedBy: await findCouponUses(scope, coupon.key) };
}
