import { sampleCode } from "@/flow/coupons";
import type { TenantScope } from "@/server/platform/db";

/** The coupons that messages can name, by name. */
export async function listCouponNames({
  tx,
  tenant,
}: TenantScope): Promise<{ key: string; name: string; sample: string }[]> {
  if (!tenant.hasCoupons) return [];
  const coupons = await tx.$queryRaw<{ id: string; key: string; name: string }[]>`
    SELECT id, key, name FROM coupons WHERE "deletedAt" IS NULL ORDER BY name, id`;
  return coupons.map(({ id, key, name }) => ({ key, name, sample: sampleCode(id) }));
}

/** Each coupon's sample code, by key. Undefined if there are none. */
export async function loadCouponSamples(scope: TenantScope): Promise<Record<string, string> | undefined> {
  const coupons = await listCouponNames(scope);
  return coupons.length > 0 ? Object.fromEntries(coupons.map(({ key, sample }) => [key, sample])) : undefined;
}
