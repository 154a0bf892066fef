import { classifyEngagement } from "@/server/delivery/for-entry";
import {
  advanceRuns,
  deliverMessages,
  fireTriggers,
  performSteps,
  processEvents,
  refreshSegments,
} from "@/server/engine/for-entry";
import { importFiles } from "@/server/operations/for-entry";
import { type App, backOffIfStalled } from "@/server/platform";
import { type JobName, nextDueAt } from "@/server/platform/for-entry";
import { doChores } from "./do-chores";

interface Job {
  /**
   * Does one bounded slice of a tenant's work and returns how many items it handled. Safe to repeat and to run
   * concurrently. It calls `onWait` when it begins to wait for an outside service.
   */
  run(app: App, tenantId: string, onWait?: () => void): Promise<number>;
  /** Maximum concurrent slices per tenant, and per process. Those that wait do not count towards the second. */
  perTenant: number;
  perProcess: number;
  /** A slice may be delayed briefly so that it handles more items at once. */
  gathers?: boolean;
}

/** Every background job. A driver only decides when to call them. */
export const jobs: Record<JobName, Job> = {
  "process-events": { run: processEvents, perTenant: 1, perProcess: 3, gathers: true },
  "advance-runs": { run: (app, tenantId) => advanceRuns(app, tenantId), perTenant: 1, perProcess: 3, gathers: true },
  "perform-steps": { run: performSteps, perTenant: 20, perProcess: 6 },
  "refresh-segments": { run: refreshSegments, perTenant: 1, perProcess: 2 },
  "import-files": { run: importFiles, perTenant: 1, perProcess: 2 },
  "judge-touches": { run: classifyEngagement, perTenant: 1, perProcess: 2 },
  "do-chores": { run: doChores, perTenant: 2, perProcess: 4 },
  "fire-triggers": { run: fireTriggers, perTenant: 1, perProcess: 2 },
  "deliver-messages": {
    run: (app, tenantId, onWait) => deliverMessages(app, tenantId, "email", onWait),
    perTenant: 3,
    perProcess: 6,
  },
  "deliver-texts": {
    run: (app, tenantId, onWait) => deliverMessages(app, tenantId, "sms", onWait),
    perTenant: 3,
    perProcess: 6,
  },
};

/** After a slice this large, running another is cheaper than querying whether more work is due. */
const LARGE_SLICE = 100;

/** Runs one slice, and returns when the job next has work for the tenant. */
export async function runSlice(
  app: App,
  job: JobName,
  tenantId: string,
  onWait: () => void,
): Promise<{ handled: number; nextAt: Date | null }> {
  const handled = await jobs[job].run(app, tenantId, onWait);
  if (handled >= LARGE_SLICE) return { handled, nextAt: app.clock.now() };
  return { handled, nextAt: backOffIfStalled(app, await nextDueAt(app, job, tenantId), handled) };
}

export function reportJobFailure(app: App, job: string, error: unknown): void {
  app.metrics.jobFailures.inc({ job });
  app.log.error({ error, job }, "A job failed and will be tried again");
}
