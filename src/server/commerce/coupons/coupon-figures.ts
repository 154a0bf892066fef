import { z } from "zod";
import { toMajor } from "@/flow/money";
import { Prisma, type TenantScope } from "@/server/platform/db";

const { sql, empty } = Prisma;

export const couponFiguresSchema = z.object({
  given: z.number().describe("Codes bound to a message. A repeated code counts once."),
  redeemed: z.number().describe("Given codes that an order used, unless it was cancelled."),
  revenue: z
    .array(z.object({ currency: z.string(), amount: z.number() }))
    .describe("What those orders came to, less refunds."),
});
type CouponFigures = z.infer<typeof couponFiguresSchema>;

export const flowFiguresSchema = couponFiguresSchema.extend({ flowId: z.string(), name: z.string() });
export type FiguresByFlow = CouponFigures & { flows: z.infer<typeof flowFiguresSchema>[] };

export const noFigures = (): FiguresByFlow => ({ given: 0, redeemed: 0, revenue: [], flows: [] });

interface FigureFilter {
  couponIds?: string[];
  flowId?: string;
  /** Dates in the tenant's zone, both included. A code counts when it was given, and a redemption when it was ordered. */
  period?: { from: string; to: string };
}

interface Row {
  couponId: string;
  /** Null for the coupon as a whole. */
  flowId: string | null;
  name: string | null;
  given: number;
  redeemed: number;
  revenue: { currency: string; minor: number }[] | null;
}

/** By coupon id, for those with something to count. An order that used two of a coupon's codes adds its money once. */
export async function loadCouponFigures(
  { tx, tenant }: TenantScope,
  { couponIds, flowId, period }: FigureFilter,
): Promise<Map<string, FiguresByFlow>> {
  if (!tenant.hasCoupons) return new Map();
  const inPeriod = (moment: Prisma.Sql): Prisma.Sql =>
    period
      ? sql`(${moment} AT TIME ZONE ${tenant.timezone})::date BETWEEN ${period.from}::date AND ${period.to}::date`
      : sql`true`;
  const rows = await tx.$queryRaw<Row[]>`
    SELECT g."couponId", g."flowId", (SELECT name FROM flows WHERE id = g."flowId"), g.given, g.redeemed, (
      SELECT json_agg(money ORDER BY currency) FROM (
        SELECT currency, sum(greatest(total - refunded, 0)) AS minor FROM orders WHERE id = ANY(g.orders) GROUP BY currency
      ) money) AS revenue
    FROM (
      SELECT "couponId", "flowId", count(*) FILTER (WHERE "isGiven")::int AS given, count("orderId")::int AS redeemed,
        array_agg("orderId") FILTER (WHERE "orderId" IS NOT NULL) AS orders
      FROM (
        SELECT c."couponId", c."flowId", ${inPeriod(sql`c."givenAt"`)} AS "isGiven",
          CASE WHEN o.cancelled IS NOT TRUE AND ${inPeriod(sql`o."orderedAt"`)} THEN c."redeemedBy" END AS "orderId"
        FROM coupon_codes c LEFT JOIN orders o ON o.id = c."redeemedBy"
        WHERE c."givenAt" IS NOT NULL ${couponIds ? sql`AND c."couponId" = ANY(${couponIds}::uuid[])` : empty}
          ${flowId ? sql`AND c."flowId" = ${flowId}::uuid` : empty}
      ) codes GROUP BY GROUPING SETS (("couponId"), ("couponId", "flowId"))
    ) g WHERE g.given + g.redeemed > 0 ORDER BY g."flowId" IS NOT NULL, g.given DESC, g."flowId"`;

  const byCoupon = new Map<string, FiguresByFlow>();
  for (const { couponId, flowId, name, given, redeemed, ...row } of rows) {
    const revenue = (row.revenue ?? []).map(({ currency, minor }) => ({ currency, amount: toMajor(minor, currency) }));
    if (flowId)
      byCoupon.get(couponId)?.flows.push({ flowId, name: name ?? "A deleted flow", given, redeemed, revenue });
    else byCoupon.set(couponId, { given, redeemed, revenue, flows: [] });
  }
  return byCoupon;
}
