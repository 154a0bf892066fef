import { randomBytes } from "node:crypto";
import { PRODUCT_EVENTS } from "@/flow/facts";
import type { TriggerSpec } from "@/flow/node-type";
import { nextTimes } from "@/flow/schedule";
import { scheduleChore } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { loadLiveFlows } from "../flows/load-programs";

/** Every time zone's offset is a multiple of 15 minutes. */
const EVERY_QUARTER_HOUR = "*/15 * * * *";
/** ISO 8601 also has a year 0 and, with an offset, a year 10000, neither of which can be stored. */
const LAST_STORABLE = Date.UTC(9999, 11, 31);

export function nextFiring({ now, tenant }: TenantScope, spec: TriggerSpec): Date | null {
  if (spec.on === "once") return new Date(Math.min(Math.max(Date.parse(spec.at), 0), LAST_STORABLE));
  if (spec.on === "schedule") return nextTimes(spec.cron, spec.timezone ?? tenant.timezone, now, 1)[0] ?? null;
  return spec.on === "date" ? (nextTimes(EVERY_QUARTER_HOUR, "UTC", now, 1)[0] ?? null) : null;
}

export function newWebhookSecret(): string {
  return randomBytes(24).toString("base64url");
}

/**
 * Syncs the trigger rows with the live version and schedules the timed ones from now. A webhook keeps its URL, a firing
 * in progress continues, and a campaign that has been sent is not sent again.
 */
export async function scheduleTriggers(scope: TenantScope, flowId: string): Promise<void> {
  const { tx } = scope;
  const [flow] = await loadLiveFlows(scope, flowId);
  // People may have been waiting for products that came back while no flow would tell them.
  if (flow?.program.triggers.some(({ spec }) => spec.on === "event" && spec.name === PRODUCT_EVENTS.back))
    await scheduleChore(scope, "announce-products");
  const triggers =
    flow?.program.triggers.filter(({ spec }) => ["webhook", "schedule", "date", "once"].includes(spec.on)) ?? [];
  await tx.trigger.deleteMany({ where: { flowId, nodeId: { notIn: triggers.map(({ nodeId }) => nodeId) } } });
  for (const { nodeId, spec } of triggers) {
    await tx.$executeRaw`
      INSERT INTO triggers ("flowId", "nodeId", secret, "dueAt")
      VALUES (${flowId}::uuid, ${nodeId}, ${spec.on === "webhook" ? newWebhookSecret() : null}, ${nextFiring(scope, spec)})
      ON CONFLICT ("tenantId", "flowId", "nodeId") DO UPDATE SET secret = coalesce(triggers.secret, excluded.secret),
        "dueAt" = CASE WHEN triggers.cursor IS NULL AND triggers."firedAt" IS NULL THEN excluded."dueAt" ELSE triggers."dueAt" END`;
  }
}
