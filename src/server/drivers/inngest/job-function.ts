import type { Inngest, InngestFunction } from "inngest";
import type { App } from "../../app";
import { jobs, runSlice } from "../../jobs/jobs";
import type { JobName } from "../driver";
import { jobDue } from "./client";
import { failureHandling, withoutDetails } from "./failures";

const MAX_SLICES = 200;
/** Work that is further off is left to the sweep. */
const MAX_SLEEP_MS = 60_000;

/** Runs one of the jobs for one tenant, a step for each slice, for as long as there is work. */
export function jobFunction(inngest: Inngest, app: App, job: JobName): InngestFunction.Any {
  return inngest.createFunction(
    {
      id: job,
      triggers: [jobDue(job)],
      concurrency: { key: "event.data.tenantId", limit: jobs[job].perTenant },
      ...failureHandling(app, job),
    },
    async ({ event, step }) => {
      const { tenantId } = event.data;
      for (let slice = 0; slice < MAX_SLICES; slice++) {
        const { handled, nextInMs } = await step.run("slice", () =>
          withoutDetails(app, job, async () => {
            const { handled, nextAt } = await runSlice(app, job, tenantId);
            return { handled, nextInMs: nextAt && nextAt.getTime() - app.clock.now().getTime() };
          }),
        );
        // Many alarms can ask for the same work. The function runs that find none end, so they cannot pile up.
        if (handled === 0 || nextInMs === null || nextInMs > MAX_SLEEP_MS) return "done";
        if (nextInMs > 0) await step.sleep("until more is due", `${Math.ceil(nextInMs / 1_000)}s`);
      }
      await step.sendEvent("hand over", jobDue(job).create({ tenantId }));
      return "handed over";
    },
  );
}
