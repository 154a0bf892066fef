// What only routes, jobs and commands call. Other modules import from index.ts.

export { type Clock, manualClock, type ManualClock, systemClock } from "./clock";
export { notify, pingDatabase } from "./cross-tenant/database-signals";
export { type DueWork, nextDueAt } from "./cross-tenant/due-work";
export { toCsvFile } from "./csv";
export { withMaskFlag } from "./encryption/sealed-rows";
export { getNodeStatus, listNodes } from "./extensions/list-nodes";
export { loadNodes } from "./extensions/load-nodes";
export type { Driver, DriverOptions, JobName, WakeUp } from "./jobs/driver";
export type { ChoreName } from "./jobs/schedule-chore";
export { createLog, type Log } from "./log";
export { createMetrics } from "./metrics";
export { Keyring } from "./vault/keyring";
