import type { App } from "../app";

export interface RateLimitWindow {
  count: number;
  until: Date;
}

/** Counts one attempt, and returns how many there have been in the current window. */
export async function countAttempt(app: App, key: string, windowMs: number): Promise<number> {
  return (await countInWindow(app, key, windowMs)).count;
}

export async function countInWindow(app: App, key: string, windowMs: number): Promise<RateLimitWindow> {
  const now = app.clock.now();
  await app.db.unscoped.rateLimit.deleteMany({ where: { count: { gt: 0 }, until: { lte: now } } });
  const [row] = await app.db.unscoped.$queryRaw<RateLimitWindow[]>`
    INSERT INTO rate_limits (key, count, until) VALUES (${key}, 1, ${new Date(now.getTime() + windowMs)})
    ON CONFLICT (key) DO UPDATE SET count = rate_limits.count + 1 RETURNING count, until`;
  return row ?? { count: 1, until: now };
}

export function readRateLimitWindow(app: App, key: string): Promise<RateLimitWindow | null> {
  return app.db.unscoped.rateLimit.findFirst({ where: { key, until: { gt: app.clock.now() } } });
}

/**
 * Undoes one attempt for each key. Deletes a row instead of leaving a count of 0, which marks `reserveRateSlot`'s rows.
 */
export async function refundAttempt(app: App, keys: string[]): Promise<void> {
  const { rateLimit } = app.db.unscoped;
  await rateLimit.deleteMany({ where: { key: { in: keys }, count: 1 } });
  await rateLimit.updateMany({ where: { key: { in: keys }, count: { gt: 1 } }, data: { count: { decrement: 1 } } });
}

/** Deletes the counters for `key` and for every key that starts with `key:`. */
export async function clearAttemptsByPrefix(app: App, key: string): Promise<void> {
  await app.db.unscoped.rateLimit.deleteMany({ where: { OR: [{ key }, { key: { startsWith: `${key}:` } }] } });
}

export async function clearAttempts(app: App, key: string): Promise<void> {
  await app.db.unscoped.rateLimit.deleteMany({ where: { key } });
}

/**
 * Reserves the next `count` of a series of evenly spaced slots that all instances share, first come first served. Returns
 * the milliseconds until the first. Uses the database's clock instead of the app's, because providers limit by real time.
 */
export async function reserveRateSlot(app: App, key: string, slotMs: number, count = 1): Promise<number> {
  const spacingMs = slotMs * count;
  const [row] = await app.db.unscoped.$queryRaw<{ untilNext: number }[]>`
    INSERT INTO rate_limits (key, count, until) VALUES (${key}, 0, clock_timestamp() + ${spacingMs}::float * interval '1 ms')
    ON CONFLICT (key) DO UPDATE SET until = greatest(rate_limits.until, clock_timestamp()) + ${spacingMs}::float * interval '1 ms'
    RETURNING (extract(epoch FROM until - clock_timestamp()) * 1000)::float AS "untilNext"`;
  return Math.max(0, (row?.untilNext ?? 0) - spacingMs);
}
