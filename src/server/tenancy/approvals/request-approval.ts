import { scheduleChore } from "@/server/platform";
import type { Prisma, TenantScope } from "@/server/platform/db";
import type { ActorScope } from "../auth/actor";
import { withActor } from "./authors";

type Subject =
  | { kind: "flow"; flowId: string; flowVersionId: string }
  | { kind: "template"; templateVersionId: string }
  | { kind: "coupon"; details: string }
  | { kind: "brand"; proposal: Prisma.InputJsonValue };

/** `authorIds` lists the authors other than the requester. */
export async function requestVersionApproval(
  scope: ActorScope,
  { authorIds, ...subject }: Subject & { title: string; authorIds: string[] },
): Promise<string> {
  const { tx, now, actor } = scope;
  const { id } = await tx.approval.create({
    data: {
      ...subject,
      status: "pending",
      requestedById: actor.userId,
      requestedBy: actor.name,
      authorIds: withActor(scope, authorIds),
      createdAt: now,
    },
  });
  await scheduleChore(scope, "send-digests");
  return id;
}

/** Expires pending requests that a newer submission replaces, so that approving an old one cannot overwrite it. */
export async function withdrawApprovals({ tx, now }: TenantScope, where: Prisma.ApprovalWhereInput): Promise<void> {
  await tx.approval.updateMany({
    where: { ...where, status: "pending" },
    data: { status: "expired", decidedAt: now, comment: "Replaced by a newer submission." },
  });
}
