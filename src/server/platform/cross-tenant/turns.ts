// Paces callers that can come back later, across all instances. A key has two rows in `rate_limits`: the time up to
// which calls have been made, and the end of the queue of callers that were sent away. Both mean nothing once past.
import type { App } from "../app";
import { readRateLimitWindow } from "./rate-limits";

export interface Pace {
  /** The average time between calls. */
  spacingMs: number;
  /** How many calls may follow the first without waiting. */
  burst: number;
  /** How far apart the callers that were sent away come back. */
  queueSpacingMs: number;
}

const leewayMs = ({ spacingMs, burst }: Pace): number => spacingMs * burst;

/** Counts a call if the pace allows one now, and says whether it does. */
export async function takeTurn(app: App, key: string, pace: Pace): Promise<boolean> {
  const now = app.clock.now();
  // With no spacing there is nothing to count, and only a pause can refuse.
  if (pace.spacingMs === 0) return !(await readRateLimitWindow(app, key));
  const spacing = `${pace.spacingMs} ms`;
  const taken = await app.db.unscoped.$executeRaw`
    INSERT INTO rate_limits (key, count, until) VALUES (${key}, 1, ${now}::timestamptz + ${spacing}::interval)
    ON CONFLICT (key) DO UPDATE SET until = greatest(rate_limits.until, ${now}) + ${spacing}::interval
    WHERE rate_limits.until <= ${new Date(now.getTime() + leewayMs(pace))}`;
  return taken > 0;
}

/** Allows no call before `until`, and no burst then. */
export async function pauseTurns(app: App, key: string, pace: Pace, until: Date): Promise<void> {
  await app.db.unscoped.$executeRaw`
    INSERT INTO rate_limits (key, count, until) VALUES (${key}, 1, ${new Date(until.getTime() + leewayMs(pace))})
    ON CONFLICT (key) DO UPDATE SET until = greatest(rate_limits.until, excluded.until)`;
}

/** When to come back: once calls are allowed, and after everyone who was sent away earlier. */
export async function joinQueue(app: App, key: string, pace: Pace): Promise<Date> {
  const now = app.clock.now();
  const [row] = await app.db.unscoped.$queryRaw<{ until: Date }[]>`
    INSERT INTO rate_limits (key, count, until) VALUES (${`${key}:queue`}, 1,
      greatest(${now}::timestamptz, (SELECT until - ${`${leewayMs(pace)} ms`}::interval FROM rate_limits WHERE key = ${key})))
    ON CONFLICT (key) DO UPDATE SET until = greatest(rate_limits.until + ${`${pace.queueSpacingMs} ms`}::interval, excluded.until)
    RETURNING until`;
  return row?.until ?? now;
}
