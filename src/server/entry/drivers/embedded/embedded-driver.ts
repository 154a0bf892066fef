import { type App, findDueWork, JOB_NAMES } from "@/server/platform";
import type { Driver, DriverOptions, JobName, WakeUp } from "@/server/platform/for-entry";
import { JobQueue, LOOKAHEAD_MS } from "../../jobs/job-queue";
import { runPeriodically } from "../run-periodically";
import { listenForWakeUps, wakeUpSender } from "./wake-up-channel";

const SWEEP_MS = 1_000;

/** The job that a wake-up asks for, and when. This driver ignores cohorts and advances all of a tenant's due runs. */
function toWork(wakeUp: WakeUp): { job: JobName; at?: Date | null } {
  if ("job" in wakeUp) return wakeUp;
  return { job: "advance-runs", at: wakeUp.change === "moved" ? wakeUp.at : undefined };
}

/** Runs jobs in this process. It stores nothing: a sweep of the tables finds whatever is due. */
export function startEmbeddedDriver(app: App, { works }: DriverOptions): Driver {
  if (!works) {
    const sender = wakeUpSender(app);
    return {
      wake(tenantId, wakeUp) {
        const { job, at } = toWork(wakeUp);
        if (at === undefined) sender.send(job, tenantId);
      },
      stop: sender.stop,
    };
  }

  const queues = new Map(JOB_NAMES.map((job) => [job, new JobQueue(app, job)]));
  const stopListening = listenForWakeUps(app, (job, tenantId) => queues.get(job)?.add(tenantId));
  const stopSweeping = runPeriodically(SWEEP_MS, app.log, "look for due work", async () => {
    const due = await findDueWork(app, new Date(app.clock.now().getTime() + LOOKAHEAD_MS));
    for (const { job, tenantId, dueAt } of due) queues.get(job)?.add(tenantId, dueAt);
  });
  return {
    wake(tenantId, wakeUp) {
      const { job, at } = toWork(wakeUp);
      if (at !== null) queues.get(job)?.add(tenantId, at);
    },
    async stop() {
      await Promise.all([stopListening(), stopSweeping(), ...[...queues.values()].map((queue) => queue.stop())]);
    },
  };
}
