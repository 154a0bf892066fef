import type { Inngest, InngestFunction } from "inngest";
import { UNIT_MS } from "@/flow/time";
import { advanceCohort } from "@/server/engine/for-entry";
import type { App } from "@/server/platform";
import { cohortMoved, cohortSignalled } from "./client";
import { failureHandling, withRedactedErrors } from "./failures";

/** Inngest allows 1,000 steps in a function run and, on its smallest plan, 7 days for a sleep and 30 for a run. */
const MAX_ROUNDS = 100;
export const MAX_FOLLOW_MS = 6 * UNIT_MS.days;
/** Inngest Cloud refuses to register a function that asks for more than the plan allows. */
const FREE_PLAN_CONCURRENCY = 5;

/**
 * The Inngest function that advances one cohort's runs. It keeps no run state: each round asks Postgres what is next,
 * so it can be cancelled, lost or replaced at any moment.
 */
export function followCohort(inngest: Inngest, app: App): InngestFunction.Any {
  return inngest.createFunction(
    {
      id: "follow-cohort",
      triggers: [cohortMoved],
      concurrency: { key: "event.data.tenantId", limit: app.config.inngestConcurrency ?? FREE_PLAN_CONCURRENCY },
      // If something else advances the cohort, the current function run's sleep is out of date, so a new one replaces
      // it.
      singleton: { key: "event.data.cohortId", mode: "cancel" },
      ...failureHandling(app, "follow-cohort"),
    },
    async ({ event, step }) => {
      const { tenantId, cohortId } = event.data;
      let handOverAt = Infinity;

      for (let round = 0; round < MAX_ROUNDS; round++) {
        const cohort = await step.run("advance", () =>
          withRedactedErrors(app, "follow-cohort", () => advanceCohort(app, tenantId, cohortId)),
        );
        if (cohort.done) return "done";

        if (round === 0) handOverAt = cohort.now + MAX_FOLLOW_MS;
        if (cohort.now >= handOverAt) break;
        const until = Math.min(cohort.wakeAt ?? Infinity, handOverAt);
        if (until <= cohort.now) continue;

        if (cohort.awaitsSignal) {
          // A signal sent just before this wait begins is missed, but it is stored in Postgres and the sweep finds it.
          const timeout = `${Math.ceil((until - cohort.now) / 1_000)}s`;
          await step.waitForEvent("decision or event", { event: cohortSignalled, match: "data.cohortId", timeout });
        } else {
          await step.sleepUntil("delay", new Date(until));
        }
      }

      await step.sendEvent("hand over", cohortMoved.create({ tenantId, cohortId }));
      return "handed over";
    },
  );
}
