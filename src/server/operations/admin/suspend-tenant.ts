import { z } from "zod";
import { markBacklog, resolveHold } from "@/server/delivery";
import { JOB_NAMES, RequestError, scheduleChore } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { type ActorScope, recordAudit } from "@/server/tenancy";

export const backlogCountsSchema = z.object({
  events: z.number(),
  runs: z.number(),
  triggers: z.number(),
  messages: z.number(),
});

type BacklogCounts = z.infer<typeof backlogCountsSchema>;

/** Counts the work that is due and not yet done. */
export async function countBacklog({ tx, now }: TenantScope): Promise<BacklogCounts> {
  return {
    events: await tx.event.count({ where: { status: "pending" } }),
    runs: await tx.run.count({ where: { wakeAt: { lte: now } } }),
    triggers: await tx.trigger.count({ where: { dueAt: { lte: now } } }),
    messages: await tx.outboxEntry.count({ where: { dueAt: { lte: now } } }),
  };
}

export async function suspendTenant(scope: ActorScope): Promise<{ id: string }> {
  const { count } = await scope.tx.tenant.updateMany({
    where: { suspendedAt: null },
    data: { suspendedAt: scope.now },
  });
  if (count === 0) throw new RequestError("CONFLICT", "The tenant is already suspended.");
  await recordAudit(scope, { category: "access", action: "admin.suspendTenant", summary: "Suspended the tenant" });
  return { id: scope.tenant.id };
}

export async function resumeTenant(scope: ActorScope, backlog: "hold" | "send"): Promise<BacklogCounts> {
  const { count } = await scope.tx.tenant.updateMany({
    where: { suspendedAt: { not: null } },
    data: { suspendedAt: null },
  });
  if (count === 0) throw new RequestError("CONFLICT", "The tenant is not suspended.");
  const counts = await countBacklog(scope);
  if (backlog === "hold") await markBacklog(scope);
  else if (scope.tenant.backlog) await resolveHold(scope, { code: "resumed", action: "release" });
  await recordAudit(scope, {
    category: "access",
    action: "admin.resumeTenant",
    summary: `Resumed the tenant, ${backlog === "hold" ? "holding" : "sending"} the messages from what had built up`,
  });
  await scheduleChore(scope, "watch-usage");
  for (const job of JOB_NAMES) scope.wake({ job });
  return counts;
}
