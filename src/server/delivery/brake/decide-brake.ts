import { pluralise } from "@/flow/format-text";
import { found, RequestError } from "@/server/platform";
import { lock } from "@/server/platform/db";
import { type ActorScope, recordAudit } from "@/server/tenancy";
import { releaseOrDiscardHeld } from "../outbox/holds";
import { HOLDS_LOCK } from "../outbox/holds-lock";
import { holdOutbox } from "./trip-brake";

/** Releases or discards what a brake holds, and takes the brake off. */
export async function decideBrake(
  scope: ActorScope,
  { id, action }: { id: string; action: "release" | "discard" },
): Promise<{ count: number }> {
  const { tx, tenant, now, actor } = scope;
  await lock(scope, HOLDS_LOCK);
  const brake = found(
    await tx.brake.findFirst({ where: { id }, include: { flow: { select: { name: true } } } }),
    "brake",
  );
  if (brake.outcome)
    throw new RequestError("CONFLICT", `${brake.decidedBy} has already ${brake.outcome} these messages.`);
  const { flowId, cause, flow } = brake;
  const isRelease = action === "release";
  if (!isRelease) await holdOutbox(scope, brake, { skipReleased: true });
  const count = await releaseOrDiscardHeld(scope, { code: "brake", action, flowId });
  await tx.brake.updateMany({
    where: { id },
    data: { outcome: isRelease ? "released" : "discarded", decidedBy: actor.name, decidedAt: now },
  });
  await tx.$executeRaw`
    UPDATE tenants SET "brakedFlowIds" = array_remove("brakedFlowIds", ${flowId}::uuid), "brakeRevision" = "brakeRevision" + 1
    WHERE id = ${tenant.id}::uuid`;
  await recordAudit(scope, {
    category: "changed",
    action: `brakes.${action}`,
    summary: `${isRelease ? "Released" : "Discarded"} ${pluralise(count, "message")} that the brake held for ${cause}: “${flow.name}”`,
    subjectId: flowId,
  });
  return { count };
}
