import { Prisma } from "../db/generated/client";

/** Whether the request `a` is for this user's own work. */
export function isWorkOf(userId: string): Prisma.Sql {
  return Prisma.sql`(a."requestedById" IS NOT DISTINCT FROM ${userId}::uuid OR coalesce(${userId}::uuid = ANY(a."authorIds"), false))`;
}

/** Whether the request `a` was sent back to this user in the last 30 days, with nothing submitted in its place since. */
export function isSentBackTo(userId: string, now: Date): Prisma.Sql {
  const templateOf = (request: string): Prisma.Sql =>
    Prisma.raw(`(SELECT "templateId" FROM template_versions WHERE id = ${request}."templateVersionId")`);
  return Prisma.sql`a.status = 'rejected' AND a.kind <> 'step' AND ${isWorkOf(userId)}
    AND a."decidedAt" > ${now}::timestamptz - interval '30 days'
    AND NOT EXISTS (SELECT FROM flows WHERE id = a."flowId" AND "archivedAt" IS NOT NULL)
    AND NOT EXISTS (
      SELECT FROM approvals later WHERE later.id > a.id AND later.kind = a.kind
        AND (a.kind = 'brand' OR later."flowId" = a."flowId" OR ${templateOf("later")} = ${templateOf("a")}))`;
}
