import { z } from "zod";
import { couponFiguresSchema, flowFiguresSchema, loadCouponFigures } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { type ReportFilter, toSelection } from "./report-filter";

export const couponReportSchema = z.object({
  items: z.array(
    couponFiguresSchema.extend({
      id: z.string(),
      key: z.string(),
      name: z.string(),
      deleted: z.boolean(),
      flows: z.array(flowFiguresSchema),
    }),
  ),
});

/** The coupons that gave a code in the period, or had one redeemed in it. */
export async function getCouponReport(
  scope: TenantScope,
  filter: ReportFilter,
): Promise<z.infer<typeof couponReportSchema>> {
  const { flowId, from, to } = await toSelection(scope, filter);
  const figures = await loadCouponFigures(scope, { flowId, period: { from, to } });
  const coupons = await scope.tx.coupon.findMany({
    where: { id: { in: [...figures.keys()] } },
    orderBy: { name: "asc" },
  });
  return {
    items: coupons.flatMap(({ id, key, name, deletedAt }) => {
      const own = figures.get(id);
      return own ? { id, key, name, deleted: !!deletedAt, ...own } : [];
    }),
  };
}
