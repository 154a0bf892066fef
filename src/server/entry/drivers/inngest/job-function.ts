import type { Inngest, InngestFunction } from "inngest";
import type { App } from "@/server/platform";
import { jobDue } from "./client";
import { failureHandling } from "./failures";
import type { JobSteps } from "./job-steps";

const MAX_STEPS = 200;

/** Runs one of the jobs for one tenant, for as long as there is work. What is left after that, the sweep finds. */
export function jobFunction(inngest: Inngest, app: App, steps: JobSteps): InngestFunction.Any {
  return inngest.createFunction(
    {
      id: steps.job,
      triggers: [jobDue(steps.job)],
      // Inngest drops a repeated wake-up before it becomes a function run. A concurrency key would not do: when one
      // tenant reaches its limit, Inngest stalls the whole function, for every tenant, for seconds.
      singleton: { key: "event.data.lane", mode: "skip" },
      ...failureHandling(app, steps.job),
    },
    async ({ event, step }) => {
      for (let count = 0; count < MAX_STEPS; count++)
        if (!(await step.run("work", () => steps.step(event.data.tenantId)))) return "done";
      return "left to the sweep";
    },
  );
}
