import type { TenantScope } from "@/server/platform/db";

export interface CouponUse {
  kind: "flow" | "template";
  id: string;
  name: string;
}

/** The flows and templates that name the coupon in a version that is live, waits for approval, or still has runs. */
export function findCouponUses({ tx }: TenantScope, key: string): Promise<CouponUse[]> {
  // A key has no character that is special here. In a definition's JSON, a quote has a backslash before it.
  const pattern = String.raw`\mcoupons(\.|\[\s*\\?["'])${key}(?!\w|-[\w-])`;
  return tx.$queryRaw`
    SELECT 'flow' AS kind, id, name FROM flows f WHERE "archivedAt" IS NULL AND EXISTS (
      SELECT FROM flow_versions v WHERE v."flowId" = f.id AND v.definition::text ~ ${pattern} AND (v.id = f."liveVersionId"
        OR EXISTS (SELECT FROM approvals WHERE status = 'pending' AND "flowVersionId" = v.id)
        OR EXISTS (SELECT FROM runs WHERE "flowId" = f.id AND "versionId" = v.id AND "endedAt" IS NULL)))
    UNION ALL SELECT 'template', id, name FROM templates t WHERE EXISTS (
      SELECT FROM template_versions v WHERE v."templateId" = t.id AND (
        v.number = (SELECT max(number) FROM template_versions WHERE "templateId" = t.id AND "approvedAt" IS NOT NULL)
        OR EXISTS (SELECT FROM approvals WHERE status = 'pending' AND "templateVersionId" = v.id)
      ) AND (v.subject ~ ${pattern} OR v.body ~ ${pattern}))
    ORDER BY kind, name`;
}
