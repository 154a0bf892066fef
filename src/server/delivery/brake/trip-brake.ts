import { type Brake, lock, Prisma, type TenantScope } from "@/server/platform/db";
import { raiseNotice } from "@/server/tenancy";
import { HOLDS_LOCK } from "../outbox/holds-lock";
import { changeWaiting } from "../outbox/waiting-messages";
import type { BrakeCause } from "./brake-settings";

interface ThresholdBreach {
  reason: string;
  figures: Record<string, number>;
}

/** Either the reason to trip the brake, or the headroom left before it could trip. */
export type ThresholdResult = ThresholdBreach | { room: number };

/**
 * Holds the flow's waiting messages and returns their ids. Rows locked by another slice are left for that slice to
 * hold. Transactional messages are held only by a volume brake: a receipt should not wait because marketing mail
 * bounced.
 */
export function holdOutbox(
  scope: TenantScope,
  { flowId, cause, trippedAt }: Brake,
  { skipReleased }: { skipReleased: boolean },
): Promise<string[]> {
  return changeWaiting(
    scope,
    Prisma.sql`o."flowId" = ${flowId}::uuid AND o."dueAt" IS NOT NULL AND (${cause === "volume"} OR NOT transactional)
      AND NOT (${skipReleased} AND coalesce("releasedAt" >= ${trippedAt}, false))`,
    {
      status: "held",
      reason: { code: "brake" },
      also: Prisma.sql`hold = 'brake', "releasedAt" = NULL`,
      dueAt: null,
      skipLocked: true,
    },
  );
}

/** Does nothing if another slice tripped it first, or if a decision or threshold change has made the finding stale. */
export async function tripBrake(
  scope: TenantScope,
  flowId: string,
  cause: BrakeCause,
  breach: ThresholdBreach,
): Promise<string[]> {
  const { tx, tenant, now } = scope;
  await lock(scope, HOLDS_LOCK, "shared");
  const flow = await tx.flow.findFirst({ where: { id: flowId, archivedAt: null }, select: { name: true } });
  if (!flow) return [];
  const isFirst = await tx.$executeRaw`
    UPDATE tenants SET "brakedFlowIds" = array_append("brakedFlowIds", ${flowId}::uuid)
    WHERE id = ${tenant.id}::uuid AND "brakeRevision" = ${tenant.brakeRevision} AND ${flowId}::uuid <> ALL("brakedFlowIds")`;
  if (!isFirst) return [];
  const brake = await tx.brake.create({ data: { flowId, cause, ...breach, trippedAt: now } });
  await raiseNotice(scope, {
    key: `brake:${brake.id}`,
    role: "manager",
    title: `The brake has stopped “${flow.name}”`,
    body: `${breach.reason} Its messages are held until you release or discard them.`,
    path: `/brakes/${brake.id}`,
  });
  return holdOutbox(scope, brake, { skipReleased: false });
}
