import { type App, describeFault, isolatingFaults } from "@/server/platform";
import { inTenant, lock, type TenantScope, type Touch, unlessSuspended, updateRows } from "@/server/platform/db";
import { applyEngagement } from "./apply-engagement";
import { botBurstReason } from "./bot-detection";

const SLICE = 200;

/** Classifies each due open or click as human or bot. A touch has no effect until it is classified. */
export function classifyEngagement(app: App, tenantId: string): Promise<number> {
  return isolatingFaults<string>(
    SLICE,
    (limit, claimed) => unlessSuspended(app, tenantId, 0, (scope) => classifySlice(scope, limit, claimed)),
    async (id, error) => {
      app.log.error({ error, tenantId, touchId: id }, "An open or click could not be classified, and is not counted");
      const data = { machine: `It could not be classified. ${describeFault(error)}`, judgeAt: null };
      await inTenant(app, tenantId, ({ tx }) => tx.touch.updateMany({ where: { id }, data }));
    },
  );
}

async function classifySlice(
  scope: TenantScope,
  limit: number,
  claimed: (id: string | undefined) => void,
): Promise<number> {
  const { tx, now } = scope;
  await lock(scope, "judge-touches");
  const due = await tx.touch.findMany({
    where: { judgeAt: { lte: now } },
    orderBy: [{ judgeAt: "asc" }, { id: "asc" }],
    take: limit,
  });
  claimed(due[0]?.id);
  if (due.length === 0) return 0;

  const touchesByMessage = new Map<string, Touch[]>(due.map(({ messageId }) => [messageId, []]));
  for (const touch of await tx.touch.findMany({ where: { messageId: { in: [...touchesByMessage.keys()] } } }))
    touchesByMessage.get(touch.messageId)?.push(touch);
  const classified = due.map((touch) => ({
    ...touch,
    machine: botBurstReason(touch, touchesByMessage.get(touch.messageId) ?? []),
  }));
  await updateRows(
    tx,
    "touches",
    classified.map(({ id, machine }) => ({ id, machine, judgeAt: null })),
  );
  await applyEngagement(
    scope,
    classified.filter(({ machine }) => !machine),
  );
  return due.length;
}
