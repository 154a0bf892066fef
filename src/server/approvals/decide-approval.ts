import type { Signal } from "@/flow/interpreter/run-state";
import { type ActorScope, hasRole } from "../auth/actor";
import type { Approval } from "../db/generated/client";
import { makeLive } from "../flows/publish-flow";
import { lockFlow } from "../flows/save-flow";
import { found, Refusal } from "../refusal";
import { lockRun, signalRun } from "../runs/signal-run";
import { approveTemplateVersion } from "../templates/save-template";

/** Why this actor may not decide this request, if they may not. */
export async function whyCannotDecide({ tx, actor }: ActorScope, approval: Approval): Promise<string | null> {
  if (!hasRole(actor, "manager")) return "Only a manager or an owner can decide.";
  if (!actor.userId || approval.requestedById !== actor.userId) return null;
  const others = await tx.membership.count({
    where: { role: { in: ["manager", "owner"] }, userId: { not: actor.userId } },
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
  const barred = await whyCannotDecide(scope, approval);
  if (barred) throw new Refusal("FORBIDDEN", barred);

  // The run or flow first, as a timeout or a new submission takes them, and then one update that only one decider wins.
  const run = approval.runId ? await lockRun(scope, approval.runId) : undefined;
  if (approval.flowVersion) await lockFlow(scope, approval.flowVersion.flowId);
  const status = approved ? "approved" : "rejected";
  const { count } = await tx.approval.updateMany({
    where: { id, status: "pending", OR: [{ expiresAt: null }, { expiresAt: { gt: now } }] },
    data: { status, comment, decidedBy: actor.name, decidedAt: now },
  });
  if (count === 0) {
    const { decidedBy, status: earlier } = await tx.approval.findFirstOrThrow({ where: { id } });
    throw new Refusal(
      "CONFLICT",
      decidedBy ? `${decidedBy} has already ${earlier} this.` : "This request has expired.",
    );
  }

  if (run) {
    const reason = `${approved ? "Approved" : "Rejected"} by ${actor.name}${comment ? `: “${comment}”` : "."}`;
    const signal: Signal = {
      kind: "resumed",
      exit: status,
      reason,
      data: { approved, comment: comment ?? "", decidedBy: actor.name },
    };
    await signalRun(scope, run, signal);
  }
  if (approved && approval.flowVersion) await makeLive(scope, approval.flowVersion);
  if (approved && approval.templateVersion) await approveTemplateVersion(scope, approval.templateVersion);
  return { id, status };
}
