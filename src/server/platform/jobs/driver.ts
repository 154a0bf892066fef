export const JOB_NAMES = [
  "process-events",
  "refresh-segments",
  "import-files",
  "fire-triggers",
  "advance-runs",
  "perform-steps",
  "deliver-messages",
  "deliver-texts",
  "judge-touches",
  "do-chores",
] as const;
export type JobName = (typeof JOB_NAMES)[number];

/** Each channel has its own job, so that email never waits behind texts. */
export const DELIVERY_JOBS = { email: "deliver-messages", sms: "deliver-texts" } as const satisfies Record<
  string,
  JobName
>;

/** A hint that there is work. The work itself is already in Postgres, so a lost wake-up only delays it. */
export type WakeUp =
  | { job: JobName }
  /** Runs in the cohort started or advanced. `at` is when the earliest is next due, or null if none has a deadline. */
  | { cohortId: string; change: "moved"; at: Date | null }
  /** A decision or an awaited event has ended a wait in the cohort. */
  | { cohortId: string; change: "signalled" };

export interface Driver {
  /** Never throws and never waits. */
  wake(tenantId: string, wakeUp: WakeUp): void;
  /** Serves `/api/inngest`. */
  handleRequest?(request: Request): Promise<Response>;
  /** What keeps the driver from working, in sentences for the operator. */
  problems?(): Promise<string[]>;
  /** The metrics of other threads that do this driver's work. */
  collectMetrics?(): Promise<object[][]>;
  /** Stops taking work, and resolves when the work in progress is done. */
  stop(): Promise<void>;
}

export interface DriverOptions {
  /** Whether this process runs background jobs. If not, it only forwards its wake-ups. */
  works: boolean;
}
