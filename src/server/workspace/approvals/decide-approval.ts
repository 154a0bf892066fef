import { approveOffer } from "@/server/commerce";
import { approveTemplateVersion } from "@/server/content";
import { lockFlow, makeLive } from "@/server/engine";
import { found, RequestError, scheduleChore } from "@/server/platform";
import type { Approval } from "@/server/platform/db";
import { type ActorScope, authorsOf, recordAudit } from "@/server/tenancy";
import { lockMessaging, storeMessaging } from "../update-messaging";
import { decideStep } from "./decide-steps";
import { proposalOf } from "./propose-brand";
import { whyCannotDecideAny, whyCannotDecideStep } from "./step-assignee";

/** The reason that the actor may not decide this request, or null if they may. */
export async function whyCannotDecide(scope: ActorScope, approval: Approval): Promise<string | null> {
  const { tx, tenant, actor } = scope;
  if (approval.kind === "step") return whyCannotDecideStep(scope, approval);
  const deniedReason = whyCannotDecideAny(actor);
  if (deniedReason) return deniedReason;
  const authors = authorsOf(approval);
  if (tenant.selfApproval || !actor.userId || !authors.includes(actor.userId)) return null;
  const others = await tx.membership.count({
    where: { role: { in: ["manager", "owner"] }, userId: { notIn: authors } },
  });
  return others > 0 ? "This is your own work, so another manager must decide." : null;
}

export async function decideApproval(
  scope: ActorScope,
  { id, approved, comment }: { id: string; approved: boolean; comment?: string },
): Promise<{ id: string; status: "approved" | "rejected" }> {
  const { tx, now, actor } = scope;
  const approval = found(
    await tx.approval.findFirst({ where: { id }, include: { flowVersion: true, templateVersion: true } }),
    "approval",
  );
  if (approval.kind === "step") return decideStep(scope, { id, approved, comment });
  const deniedReason = await whyCannotDecide(scope, approval);
  if (deniedReason) throw new RequestError("FORBIDDEN", deniedReason);

  // Lock the flow or the settings first, in the same order as a new submission does. The conditional update then lets
  // only one of several concurrent decisions succeed.
  if (approval.flowVersion) await lockFlow(scope, approval.flowVersion.flowId);
  const messaging = approval.kind === "brand" ? await lockMessaging(scope) : undefined;
  const status = approved ? "approved" : "rejected";
  const { count } = await tx.approval.updateMany({
    where: { id, status: "pending" },
    data: { status, comment, decidedBy: actor.name, decidedAt: now },
  });
  if (count === 0) {
    const { decidedBy, status: earlier } = await tx.approval.findFirstOrThrow({ where: { id } });
    throw new RequestError(
      "CONFLICT",
      decidedBy ? `${decidedBy} has already ${earlier} this.` : "This request has expired.",
    );
  }

  if (!approved) await scheduleChore(scope, "send-digests");
  else if (approval.flowVersion) await makeLive(scope, approval.flowVersion);
  else if (approval.templateVersion) await approveTemplateVersion(scope, approval.templateVersion);
  else if (approval.kind === "coupon") await approveOffer(scope, id);
  else if (messaging) await storeMessaging(scope, { ...messaging, brand: proposalOf(approval).brand });

  const what = approval.kind === "brand" ? "a change to the brand" : `the ${approval.kind} “${approval.title}”`;
  const own = actor.userId && authorsOf(approval).includes(actor.userId) ? ", their own work" : "";
  await recordAudit(scope, {
    category: "approved",
    action: "approvals.decide",
    summary: `${approved ? "Approved" : "Sent back"} ${what}${own}`,
    subjectId: id,
  });
  return { id, status };
}
