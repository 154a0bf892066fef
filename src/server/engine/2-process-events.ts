import { type App, describeFault, isolatingFaults, setAside, withinTimeBudget } from "@/server/platform";
import { ENGINE_LOCK, inTenant, isBadData, lock, type TenantScope, unlessSuspended } from "@/server/platform/db";
import { claimEvents } from "./events/claim-events";
import { EventEffects } from "./events/event-effects";

const SLICE = 500;
/** The waits between this many attempts add up to about ten hours. */
const MAX_ATTEMPTS = 8;

/** Processes a tenant's oldest pending events: updates contacts and orders, and starts or wakes runs. */
export function processEvents(app: App, tenantId: string): Promise<number> {
  return isolatingFaults<string>(
    SLICE,
    (limit, claimed) => unlessSuspended(app, tenantId, 0, (scope) => processSlice(scope, limit, claimed)),
    (id, error) => inTenant(app, tenantId, (scope) => giveUp(scope, id, error)),
  );
}

async function processSlice(
  scope: TenantScope,
  limit: number,
  claimed: (id: string | undefined) => void,
): Promise<number> {
  await lock(scope, ENGINE_LOCK, "shared");
  const pending = await claimEvents(scope, limit, claimed);
  if (pending.length === 0) return 0;
  const effects = await EventEffects.load(
    scope,
    pending.flatMap(({ event }) => ("refused" in event ? [] : [event])),
  );
  for await (const { row, event } of withinTimeBudget(pending)) {
    if ("refused" in event) effects.skip(row.id, "rejected", event.refused);
    else effects.apply(row, event);
    if (effects.mustSave) break;
  }
  await effects.save();
  return effects.results.length;
}

/** Bad data is rejected at once. Any other fault may be ours, and mended meanwhile, so the event is tried again. */
async function giveUp(scope: TenantScope, id: string, error: unknown): Promise<void> {
  const { app, tx, tenant } = scope;
  const where = { id, status: "pending" } as const;
  if (!isBadData(error) && (await setAside(scope, "process-events", id, error)).attempts < MAX_ATTEMPTS) {
    await tx.event.updateMany({ where, data: { reason: `${describeFault(error)} It will be tried again.` } });
    return;
  }
  app.log.error({ error, tenantId: tenant.id, eventId: id }, "An event could not be stored and was rejected");
  const reason = describeFault(error, "what this event would have changed");
  await tx.event.updateMany({ where, data: { status: "rejected", reason, messageId: null } });
}
