import { type App, describeFault, isolatingFaults, setAside, subjectsSetAside } from "@/server/platform";
import {
  ENGINE_LOCK,
  inTenant,
  isBadData,
  lock,
  type TenantScope,
  type Trigger,
  unlessSuspended,
} from "@/server/platform/db";
import { dayOf, raiseNotice } from "@/server/tenancy";
import { loadLiveFlows } from "../flows/load-programs";
import type { TriggerFiring } from "./enter-contacts";
import { fireDateTrigger } from "./fire-date-trigger";
import { fireSchedule } from "./fire-schedule";
import { nextFiring } from "./schedule-triggers";

const SLICE = 500;

/** The trigger that a slice works on and, once it has got that far, the first contact. */
type Claim = Pick<Trigger, "flowId" | "nodeId" | "cursor"> & { contactId?: string };

/** Runs one slice of the most overdue timed trigger. All times missed during an outage collapse into one firing. */
export function fireTriggers(app: App, tenantId: string): Promise<number> {
  return isolatingFaults<Claim>(
    SLICE,
    (limit, claimed) => unlessSuspended(app, tenantId, 0, (scope) => fireSlice(scope, limit, claimed)),
    (claim, error) => inTenant(app, tenantId, (scope) => giveUp(scope, claim, error)),
  );
}

async function fireSlice(scope: TenantScope, limit: number, claimed: (claim: Claim) => void): Promise<number> {
  await lock(scope, ENGINE_LOCK, "shared");
  const [row] = await scope.tx.$queryRaw<(Trigger & { dueAt: Date })[]>`
    SELECT * FROM triggers WHERE "dueAt" <= ${scope.now} AND "flowId" NOT IN (SELECT id FROM flows WHERE "pausedAt" IS NOT NULL)
      AND "flowId" || ':' || "nodeId" NOT IN ${subjectsSetAside(scope, "fire-triggers")}
    ORDER BY "dueAt" LIMIT 1 FOR UPDATE SKIP LOCKED`;
  if (!row) return 0;
  claimed(row);
  const { flowId, nodeId } = row;
  const [flow] = await loadLiveFlows(scope, flowId);
  const trigger = flow?.program.triggers.find((candidate) => candidate.nodeId === nodeId);
  const claimedContact = (contactId: string): void => claimed({ ...row, contactId });
  const cursor = flow && trigger ? await fire(scope, { ...row, flow, trigger, limit, claimed: claimedContact }) : null;
  const firedAt = !cursor && trigger?.spec.on === "once" ? scope.now : null;
  const dueAt = cursor ? row.dueAt : trigger && !firedAt ? nextFiring(scope, trigger.spec) : null;
  await scope.tx.trigger.updateMany({ where: { flowId, nodeId }, data: { cursor, dueAt, firedAt } });
  return cursor ? limit : 1;
}

/** Returns the next cursor, or null when the firing is complete. */
async function fire(scope: TenantScope, firing: TriggerFiring): Promise<string | null> {
  const { spec } = firing.trigger;
  if (spec.on === "schedule" || spec.on === "once") return fireSchedule(scope, firing, spec);
  return spec.on === "date" ? fireDateTrigger(scope, firing, spec) : null;
}

/** A contact whose stored values are bad is passed over. Anything else sets the trigger aside, to go on where it was. */
async function giveUp(scope: TenantScope, { flowId, nodeId, cursor, contactId }: Claim, error: unknown): Promise<void> {
  const { app, tx, tenant, now } = scope;
  const { name } = await tx.flow.findFirstOrThrow({ where: { id: flowId }, select: { name: true } });
  const notify = (kind: string, title: string, outcome: string, path: string): Promise<void> =>
    raiseNotice(scope, {
      key: `${kind}:${flowId}:${dayOf(now)}`,
      role: "manager",
      title,
      body: `${describeFault(error)} ${outcome}`,
      path,
    });
  if (contactId && isBadData(error)) {
    app.log.error(
      { error, tenantId: tenant.id, flowId, contactId },
      "A contact could not enter a flow and was passed over",
    );
    await tx.trigger.updateMany({ where: { flowId, nodeId, cursor }, data: { cursor: contactId } });
    return notify(
      "passed-over",
      `A contact could not enter “${name}”`,
      "The flow went on without them.",
      `/contacts/${contactId}`,
    );
  }
  await setAside(scope, "fire-triggers", `${flowId}:${nodeId}`, error);
  await notify("set-aside", `“${name}” could not start on time`, "It will be tried again.", `/flows/${flowId}`);
}
