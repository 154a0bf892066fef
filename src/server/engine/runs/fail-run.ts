import { type App, describeFault } from "@/server/platform";
import { inTenant } from "@/server/platform/db";

/** Fails a run that the engine itself cannot advance. It can be retried like any failed run. */
export async function failRun(app: App, tenantId: string, id: string, cause: unknown): Promise<void> {
  app.log.error({ error: cause, tenantId, runId: id }, "A run could not be advanced and was failed");
  const error = { code: "INTERNAL_ERROR", message: describeFault(cause, "this step's result") };
  await inTenant(app, tenantId, ({ tx, now }) =>
    tx.run.updateMany({
      where: { id, endedAt: null },
      data: { status: "failed", error, wakeAt: null, waitingFor: null, endedAt: now },
    }),
  );
}
