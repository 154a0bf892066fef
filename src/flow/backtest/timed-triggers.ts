import { Temporal } from "temporal-polyfill";
import { readDay } from "../dates";
import type { ContactFacts } from "../facts";
import type { Program } from "../interpreter/program";
import { readKey } from "../json";
import type { TriggerSpec } from "../node-type";
import { nextTimes } from "../schedule";
import { atLocalTime, inZone, UNIT_MS } from "../time";
import type { BacktestPeriod, BacktestSetup } from "./setup";

export const MAX_FIRINGS = 10_000;
const QUARTER_HOUR = 15 * UNIT_MS.minutes;

export function periodOf(from: number, to: number, zone: string): BacktestPeriod {
  const days: BacktestPeriod["days"] = [];
  for (let day = inZone(new Date(from), zone).toPlainDate(); ; day = day.add({ days: 1 })) {
    const start = day.toZonedDateTime(zone).epochMilliseconds;
    if (start >= to) return { from, to, days };
    days.push({ date: day.toString(), start });
  }
}

/**
 * When schedule and campaign triggers fire in the period. A campaign timed outside the period fires at its start. A
 * schedule is listed only until it passes `MAX_FIRINGS`, so that the caller can detect that there are too many.
 */
export function firingsOf(
  { triggers }: Program,
  { from, to }: Pick<BacktestPeriod, "from" | "to">,
  zone: string,
): BacktestSetup["firings"] {
  const timesOf = (spec: TriggerSpec): number[] => {
    if (spec.on === "once") return [Date.parse(spec.at)].map((at) => (at >= from && at < to ? at : from));
    const times: number[] = [];
    while (spec.on === "schedule" && times.length <= MAX_FIRINGS) {
      const next = nextTimes(spec.cron, spec.timezone ?? zone, new Date(times.at(-1) ?? from - 1), 50);
      const within = next.map((time) => time.getTime()).filter((at) => at < to);
      times.push(...within);
      if (within.length < 50) break;
    }
    return times;
  };
  return triggers
    .flatMap((trigger) => timesOf(trigger.spec).map((at) => ({ at, trigger })))
    .sort((a, b) => a.at - b.at);
}

/** The next time, from `now` on, that a date trigger would fire for the contact, and the date that it fires for. */
export function nextOccasion(
  { attribute, yearly, daysBefore, at }: Extract<TriggerSpec, { on: "date" }>,
  contact: ContactFacts,
  tenantZone: string,
  now: number,
  hasFired: (date: string) => boolean,
): { at: number; date: string } | undefined {
  const stored = readDay(String(readKey(contact.attributes, attribute)), tenantZone);
  const [year = 0, month = 0, day = 0] = stored?.split("-").map(Number) ?? [];
  if (month < 1 || month > 12 || day < 1 || day > new Temporal.PlainDate(2000, month, 1).daysInMonth) return undefined;
  const zone = contact.timezone ?? tenantZone;
  const thisYear = new Date(now + daysBefore * UNIT_MS.days).getUTCFullYear();
  for (const candidate of yearly ? [-1, 0, 1, 2].map((years) => thisYear + years) : [year]) {
    // In a year without a 29 February, this gives the 28th.
    const occasion = Temporal.PlainDate.from({ year: candidate, month, day });
    const today = occasion.subtract({ days: daysBefore });
    const firesAt = Math.ceil(Math.max(now, atLocalTime(today, at, zone).getTime()) / QUARTER_HOUR) * QUARTER_HOUR;
    const date = occasion.toString();
    if (firesAt < today.add({ days: 1 }).toZonedDateTime(zone).epochMilliseconds && !hasFired(date))
      return { at: firesAt, date };
  }
  return undefined;
}
