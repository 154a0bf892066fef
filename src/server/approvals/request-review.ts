import type { ActorScope } from "../auth/actor";
import type { Prisma } from "../db/generated/client";
import type { Scope } from "../db/scope";

type Subject =
  { kind: "flow"; flowId: string; flowVersionId: string } | { kind: "template"; templateVersionId: string };

export async function requestReview(
  { tx, now, actor }: ActorScope,
  subject: Subject & { title: string },
): Promise<string> {
  const { id } = await tx.approval.create({
    data: { ...subject, status: "pending", requestedById: actor.userId, requestedBy: actor.name, createdAt: now },
  });
  return id;
}

/** A newer submission replaces the one before, so that approving an old one cannot undo it. */
export async function withdrawReviews({ tx, now }: Scope, where: Prisma.ApprovalWhereInput): Promise<void> {
  await tx.approval.updateMany({
    where: { ...where, status: "pending" },
    data: { status: "expired", decidedAt: now, comment: "Replaced by a newer submission." },
  });
}
