import { Temporal } from "temporal-polyfill";
import { readInstant } from "@/flow/dates";
import { quoteValue } from "@/flow/format-text";
import { NodeError } from "@/flow/node-error";
import { after, atLocalTime, inZone, nextLocalTime } from "@/flow/time";
import { type DelaySettings, WEEKDAYS } from "./settings";

/** Parses a date or date-time. One with no UTC offset is read in `zone`, the contact's time zone. */
function readDate(text: string, zone: string): Date {
  const instant = readInstant(text);
  if (instant !== undefined) return new Date(instant);
  try {
    const hasZone = /\d:\d\d.*(Z|[+-]\d\d:?\d\d)$/.test(text.slice(-100));
    return new Date(
      (hasZone ? Temporal.Instant.from(text) : Temporal.PlainDateTime.from(text).toZonedDateTime(zone))
        .epochMilliseconds,
    );
  } catch {
    throw new NodeError(
      "VALIDATION_ERROR",
      `The date to wait for must look like 2026-05-17, and is ${quoteValue(text || undefined)}.`,
    );
  }
}

export function wakeTime(settings: DelaySettings, now: Date, zone: string): Date {
  const { date, at, weekdays = [], duration, unit } = settings;
  const start = date === undefined ? now : readDate(date.trim(), zone);
  // Add calendar days and not 24 hours, or a daylight saving change could push the wait past that day's send time.
  const byCalendar = (at || date) && unit === "days" && Number.isInteger(duration);
  const elapsed = byCalendar
    ? new Date(inZone(start, zone).add({ days: duration }).epochMilliseconds)
    : after(start, settings);
  const earliest = elapsed > now ? elapsed : now;
  const moment = at ? nextLocalTime(earliest, at, zone) : earliest;
  if (weekdays.length === 0) return moment;

  const local = inZone(moment, zone);
  const daysOn = Math.min(...weekdays.map((day) => (WEEKDAYS.indexOf(day) + 8 - local.dayOfWeek) % 7));
  // With no `at`, keep the same time of day, which is a better send time than midnight.
  return daysOn === 0
    ? moment
    : atLocalTime(local.toPlainDate().add({ days: daysOn }), at ?? local.toPlainTime().toString(), zone);
}
