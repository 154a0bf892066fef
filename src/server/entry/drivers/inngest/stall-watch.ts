import type { DueWork } from "@/server/platform/for-entry";

const FIRST_WAIT_MS = 6_000;
const LONGEST_WAIT_MS = 60_000;

/**
 * Tells a backlog, which moves, from a stall: work is due, and none of it has changed or is being served. A stall
 * suggests that Inngest has lost the app's registration or its function runs.
 */
export class StallWatch {
  private oldest: string[] = [];
  private since = 0;
  private waitMs = FIRST_WAIT_MS;

  noteSignOfLife(now: number): void {
    [this.since, this.waitMs] = [now, FIRST_WAIT_MS];
  }

  /** Call it after each sweep. While a stall lasts, it returns true at ever longer intervals. */
  isStalled(due: DueWork[], now: number): boolean {
    const keys = new Set(due.map(({ job, tenantId, dueAt }) => `${job} ${tenantId} ${dueAt.getTime()}`));
    if (this.oldest.length === 0 || this.oldest.some((key) => !keys.has(key))) this.noteSignOfLife(now);
    this.oldest = [...keys];
    if (now - this.since < this.waitMs) return false;
    [this.since, this.waitMs] = [now, Math.min(2 * this.waitMs, LONGEST_WAIT_MS)];
    return true;
  }
}
