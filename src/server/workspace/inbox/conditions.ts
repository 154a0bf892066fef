import { Prisma } from "@/server/platform/db";

/** SQL condition: this user is the requester or an author of the approval `a`. */
export function isAuthoredBy(userId: string): Prisma.Sql {
  return Prisma.sql`(a."requestedById" IS NOT DISTINCT FROM ${userId}::uuid OR coalesce(${userId}::uuid = ANY(a."authorIds"), false))`;
}

/**
 * SQL condition: the approval `a` is this user's work, was rejected in the last 30 days, and has not been resubmitted.
 */
export function isSentBackTo(userId: string, now: Date): Prisma.Sql {
  const templateOf = (request: string): Prisma.Sql =>
    Prisma.raw(`(SELECT "templateId" FROM template_versions WHERE id = ${request}."templateVersionId")`);
  return Prisma.sql`a.status = 'rejected' AND a.kind <> 'step' AND ${isAuthoredBy(userId)}
    AND a."decidedAt" > ${now}::timestamptz - interval '30 days'
    AND NOT EXISTS (SELECT FROM flows WHERE id = a."flowId" AND "archivedAt" IS NOT NULL)
    AND NOT EXISTS (SELECT FROM coupons WHERE "approvalId" = a.id AND "deletedAt" IS NOT NULL)
    AND NOT EXISTS (
      SELECT FROM approvals later WHERE later.id > a.id AND later.kind = a.kind
        AND (a.kind = 'brand' OR later."flowId" = a."flowId" OR ${templateOf("later")} = ${templateOf("a")}))`;
}
