import { setTimeout as sleep } from "node:timers/promises";
import type { App } from "@/server/platform";
import type { JobName } from "@/server/platform/for-entry";
import { JobQueue } from "../../jobs/job-queue";

/** A step takes no new work after this long, which keeps its request inside a proxy's usual time limit. */
const STEP_MS = 5_000;
/** How long Inngest may take to begin a function run's next step. */
const BETWEEN_STEPS_MS = 1_000;
const POLL_MS = 25;

/**
 * Runs a job's slices through the same queue as the embedded driver, but only while Inngest has a step of the job's
 * function open for that tenant.
 */
export class JobSteps {
  /** How many steps have found their tenant's work finished. */
  finished = 0;
  private readonly open = new Map<string, number>();
  private readonly continuing = new Map<string, NodeJS.Timeout>();
  private readonly queue: JobQueue;

  constructor(
    app: App,
    readonly job: JobName,
  ) {
    this.queue = new JobQueue(app, job, (tenantId) => this.open.has(tenantId));
  }

  /** Hands a wake-up to the function run that is serving the tenant in this process. False if there is none. */
  join(tenantId: string): boolean {
    const isServed = this.open.has(tenantId) || this.continuing.has(tenantId);
    if (isServed) this.queue.add(tenantId);
    return isServed;
  }

  /** Works until the tenant has nothing due, or for one step's time. Returns whether there is more. */
  async step(tenantId: string): Promise<boolean> {
    const { open, continuing, queue } = this;
    clearTimeout(continuing.get(tenantId));
    continuing.delete(tenantId);
    open.set(tenantId, (open.get(tenantId) ?? 0) + 1);
    queue.add(tenantId);
    const deadline = performance.now() + STEP_MS;
    while (queue.isBusy(tenantId) && performance.now() < deadline) await sleep(POLL_MS);
    const others = (open.get(tenantId) ?? 1) - 1;
    if (others > 0) open.set(tenantId, others);
    else open.delete(tenantId);

    // If another function run serves the tenant here too, one is enough.
    const hasMore = others === 0 && queue.isBusy(tenantId);
    if (hasMore) continuing.set(tenantId, setTimeout(() => continuing.delete(tenantId), BETWEEN_STEPS_MS).unref());
    else this.finished++;
    return hasMore;
  }

  stop(): Promise<void> {
    return this.queue.stop();
  }
}
