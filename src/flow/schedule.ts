import { Cron } from "croner";
import cronstrue from "cronstrue";

/** The next times of a five-field cron schedule, after `from`. Throws if it cannot be read. */
export function nextTimes(cron: string, timezone: string, from: Date, count: number): Date[] {
  if (cron.trim().split(/\s+/).length !== 5) throw new Error("A schedule has five fields.");
  return new Cron(cron.trim(), { timezone, paused: true }).nextRuns(count, from);
}

export function isSchedule(cron: string): boolean {
  try {
    return nextTimes(cron, "UTC", new Date(0), 1).length > 0;
  } catch {
    return false;
  }
}

export function describeSchedule(cron: string): string {
  return cronstrue
    .toString(cron, { use24HourTimeFormat: true, verbose: true, trimHoursLeadingZero: true })
    .replace("only on", "on");
}
