import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { serve } from "inngest/edge";
import { readKey } from "@/flow/json";
import { type App, findDueWork, JOB_NAMES } from "@/server/platform";
import type { Driver, DriverOptions, WakeUp } from "@/server/platform/for-entry";
import { runPeriodically } from "../run-periodically";
import { createWakeUpBuffer } from "../wake-up-buffer";
import { cohortMoved, cohortSignalled, createInngest, jobDue } from "./client";
import { followCohort } from "./follow-cohort";
import { jobFunction } from "./job-function";
import { JobSteps } from "./job-steps";
import { Refusals } from "./refusals";
import { StallWatch } from "./stall-watch";

const SERVE_PATH = "/api/inngest";
const SWEEP_MS = 1_000;
/** Wake-ups are batched for this long after each send. */
const SEND_SPACING_MS = 100;
/** A run is woken by its cohort's function run. One that is overdue by this long is assumed to have lost that. */
const RUN_OVERDUE_MS = 2_000;
/** Keeps a request under the smallest plan's 256 KB. */
const EVENTS_PER_SEND = 500;

interface InngestEvent {
  name: string;
  data: Record<string, string>;
}

/** Turns wake-ups into Inngest events and serves the functions that they start. It runs no job unless Inngest calls. */
export function startInngestDriver(app: App, { works }: DriverOptions): Driver {
  const inngest = createInngest(app.log);
  const refusals = new Refusals(app.log);
  const problems = (): Promise<string[]> => Promise.resolve(refusals.list());
  const outgoing = createWakeUpBuffer<InngestEvent>(app.log, async (events) => {
    for (let start = 0; start < events.length; start += EVENTS_PER_SEND)
      await refusals.watch("send events to Inngest", () => inngest.send(events.slice(start, start + EVENTS_PER_SEND)));
    await sleep(SEND_SPACING_MS);
  });
  const jobSteps = new Map(works ? JOB_NAMES.map((job) => [job, new JobSteps(app, job)]) : []);
  let sender = randomUUID();

  const wake = (tenantId: string, wakeUp: WakeUp): void => {
    if (!("job" in wakeUp)) {
      const { name } = wakeUp.change === "moved" ? cohortMoved : cohortSignalled;
      return outgoing.add(`${name} ${wakeUp.cohortId}`, { name, data: { tenantId, cohortId: wakeUp.cohortId } });
    }
    const steps = jobSteps.get(wakeUp.job);
    if (steps?.join(tenantId)) return;
    // A lane has one function run at a time. It changes when one finishes here, as Inngest frees it only some time later.
    const lane = `${tenantId} ${sender} ${steps?.finished ?? 0}`;
    outgoing.add(`${wakeUp.job} ${tenantId}`, { name: jobDue(wakeUp.job).name, data: { tenantId, lane } });
  };
  if (!works) return { wake, problems, stop: outgoing.flushed };

  const functions = [
    followCohort(inngest, app),
    ...[...jobSteps.values()].map((steps) => jobFunction(inngest, app, steps)),
  ];
  // The address is fixed here, so that no request's Host header can point Inngest elsewhere.
  const serveOrigin = process.env.INNGEST_SERVE_ORIGIN || app.config.appUrl;
  const handler = (enableUnauthedSync: boolean): ((request: Request) => Promise<Response>) =>
    serve({
      client: inngest,
      functions,
      serveOrigin,
      servePath: process.env.INNGEST_SERVE_PATH || SERVE_PATH,
      enableUnauthedSync,
    });
  const [syncHandler, signedHandler] = [handler(true), handler(false)];

  let isRegistered = false;
  const register = async (): Promise<void> => {
    const response = await syncHandler(
      new Request(serveOrigin + SERVE_PATH, {
        method: "PUT",
        headers: { host: new URL(serveOrigin).host },
        body: "{}",
      }),
    );
    if (!response.ok) throw new Error(String(readKey(await response.json(), "message")));
    app.log.info("Registered with Inngest");
    isRegistered = true;
  };

  const watch = new StallWatch();
  // The sweep runs here because Inngest's cron fires at most once a minute, and not at all if Inngest loses its state.
  const stopSweeping = runPeriodically(SWEEP_MS, app.log, "register with Inngest or look for due work", async () => {
    const now = app.clock.now();
    const due = (await findDueWork(app, now)).filter(
      ({ job, dueAt }) => job !== "advance-runs" || now.getTime() - dueAt.getTime() >= RUN_OVERDUE_MS,
    );
    const unserved = due.filter(({ job, tenantId }) => !jobSteps.get(job)?.join(tenantId));
    if (unserved.length < due.length) watch.noteSignOfLife(now.getTime());
    if (watch.isStalled(due, now.getTime())) [isRegistered, sender] = [false, randomUUID()];
    try {
      if (!isRegistered) await refusals.watch("register with Inngest", register);
    } finally {
      for (const { job, tenantId } of unserved) wake(tenantId, { job });
    }
  });

  return {
    wake,
    problems,
    handleRequest: signedHandler,
    async stop() {
      await Promise.all([stopSweeping(), ...[...jobSteps.values()].map((steps) => steps.stop())]);
      await outgoing.flushed();
    },
  };
}
