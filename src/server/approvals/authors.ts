import type { ActorScope } from "../auth/actor";
import type { Approval, Prisma } from "../db/generated/client";
import type { Scope } from "../db/scope";

/** These people and the one who is acting, once each. A key is nobody. */
export function withActor({ actor }: ActorScope, userIds: string[]): string[] {
  return [...new Set(actor.userId ? [...userIds, actor.userId] : userIds)];
}

/** A request that an earlier release stored names only its requester. */
export function authorsOf({ authorIds, requestedById }: Pick<Approval, "authorIds" | "requestedById">): string[] {
  return requestedById ? [...authorIds, requestedById] : authorIds;
}

/** Whose work these requests hold that no manager has approved. It stays theirs when someone else takes it up. */
export async function unapprovedAuthors({ tx }: Scope, where: Prisma.ApprovalWhereInput): Promise<string[]> {
  const requests = await tx.approval.findMany({
    where: { ...where, status: { not: "approved" } },
    select: { authorIds: true, requestedById: true },
  });
  return requests.flatMap(authorsOf);
}

/** The authors of a template's versions since its last approved one. */
export async function templateAuthors(scope: Scope, templateId: string): Promise<string[]> {
  const { _max } = await scope.tx.templateVersion.aggregate({
    where: { templateId, approvedAt: { not: null } },
    _max: { number: true },
  });
  return unapprovedAuthors(scope, { templateVersion: { templateId, number: { gt: _max.number ?? 0 } } });
}
