import { LRUCache } from "lru-cache";
import { Temporal } from "temporal-polyfill";
import { dayAt } from "@/flow/dates";
import { inZone } from "@/flow/time";
import type { ImportSettings } from "./import-state";

const DAY_MS = 86_400_000;
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

const MONTHS = new Map<string, number>([["sept", 9]]);
for (const locale of ["nl", "pt", "it", "es", "fr", "de", "en"])
  for (const month of ["long", "short"] as const) {
    const format = new Intl.DateTimeFormat(locale, { month, timeZone: "UTC" });
    for (let index = 0; index < 12; index++)
      MONTHS.set(format.format(Date.UTC(2001, index)).toLowerCase().replace(".", ""), index + 1);
  }

const ZONE_HOURS: Record<string, number> = {
  ...{ z: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};
const TIME =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?([a-z]{1,4})? ?(?:([+-])(\d\d?):?(\d\d)?)?$/;
const YEAR_LAST = /^(\d{1,2})([-/. ]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;

/** Excel counts days from 1900, with the time of day as a fraction. */
export const serialToText = (serial: number): string =>
  new Date(EXCEL_EPOCH + Math.round((serial * DAY_MS) / 1000) * 1000).toISOString().slice(0, 19);

function normalised(text: string): string {
  if (text.length > 60) return "";
  if (/^\d{5}([.,]\d+)?$/.test(text)) return serialToText(Number(text.replace(",", "."))).toLowerCase();
  if (/^1\d{9}(\d{3})?$/.test(text)) return new Date(Number(text.padEnd(13, "0"))).toISOString().toLowerCase();
  return text.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
}

/**
 * Whether a date is day-first, month-first or ambiguous (`openDate`). Dotted dates such as `01.02.2026` are day-first.
 */
export function dateClue(text: string): "dmy" | "mdy" | "openDate" | undefined {
  const match = YEAR_LAST.exec(normalised(text).replace(TIME, ""));
  const [first, second] = [Number(match?.[1]), Number(match?.[3])];
  if (!match || first === second || Math.min(first, second) > 12 || Math.max(first, second) > 31) return undefined;
  return second > 12 ? "mdy" : first > 12 || match[2] === "." ? "dmy" : "openDate";
}

/** Year, month and day. */
function dayParts(text: string, order: ImportSettings["dateOrder"]): (string | number | undefined)[] {
  const yearFirst = /^(\d{4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})日?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return yearFirst.slice(1);
  const yearLast = YEAR_LAST.exec(text);
  if (yearLast)
    return order === "mdy" ? [yearLast[4], yearLast[1], yearLast[3]] : [yearLast[4], yearLast[3], yearLast[1]];
  const month = text.match(/\p{L}+/gu)?.findLast((word) => MONTHS.has(word));
  const [first, second, ...more] = text.match(/\d+/g) ?? [];
  if (!month || more.length > 0) return [];
  return first?.length === 4 ? [first, MONTHS.get(month), second] : [second, MONTHS.get(month), first];
}

interface DateOptions {
  order: ImportSettings["dateOrder"];
  now: Date;
}

/** Parses the wall-clock time into a Date's UTC fields. Also returns the UTC offset in minutes, if the text has one. */
function readWallClock(given: string, { order, now }: DateOptions): { wall: Date; offset?: number } | undefined {
  const text = normalised(given);
  const [, hour = 0, minute = 0, second = 0, fraction = "", meridiem, zone, sign, hours, minutes = 0] =
    TIME.exec(text) ?? [];
  const [written = NaN, month = NaN, day = NaN] = dayParts(text.replace(TIME, ""), order).map(Number);
  const year = written >= 100 ? written : written + (2000 + written > now.getUTCFullYear() + 10 ? 1900 : 2000);
  const fullHour = meridiem ? (Number(hour) % 12) + (meridiem === "p" ? 12 : 0) : Number(hour);
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  const wall = new Date(Date.UTC(year, month - 1, day, fullHour, Number(minute), Number(second), milliseconds));
  const isReal =
    wall.getUTCMonth() === month - 1 && wall.getUTCDate() === day && wall.getUTCMinutes() === Number(minute);
  if (!isReal || year < 1900 || (zone && ZONE_HOURS[zone] === undefined)) return undefined;
  if (sign) return { wall, offset: Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) };
  return { wall, offset: zone ? (ZONE_HOURS[zone] ?? 0) * 60 : undefined };
}

/** The day as `2026-01-31`. Text with a zone or offset gives its day in `timezone`. */
export function readDay(text: string, options: DateOptions & { timezone: string }): string | undefined {
  const clock = readWallClock(text, options);
  if (clock?.offset === undefined) return clock?.wall.toISOString().slice(0, 10);
  return dayAt(clock.wall.getTime() - clock.offset * 60_000, options.timezone);
}

/** Whether the text is a date, whichever of day and month comes first. */
export const isDate = (text: string): boolean =>
  (["dmy", "mdy"] as const).some((order) => readWallClock(text, { order, now: new Date(0) }));

const offsetsByDay = new LRUCache<string, number>({ max: 10_000 });

/** Time zone lookups are slow, so the offset is cached per zone and day. */
function offsetAtStartOf(day: number, timezone: string): number {
  const key = `${timezone} ${day}`;
  const offset = offsetsByDay.get(key) ?? inZone(new Date(day * DAY_MS), timezone).offsetNanoseconds / 1e6;
  offsetsByDay.set(key, offset);
  return offset;
}

/** Parses a date and time. Text with no zone or offset is read in `timezone`. */
export function readDateTime(text: string, options: DateOptions & { timezone: string }): Date | undefined {
  const clock = readWallClock(text, options);
  if (!clock) return undefined;
  if (clock.offset !== undefined) return new Date(clock.wall.getTime() - clock.offset * 60_000);
  const day = Math.floor(clock.wall.getTime() / DAY_MS);
  const offset = offsetAtStartOf(day - 1, options.timezone);
  if (offset === offsetAtStartOf(day + 2, options.timezone)) return new Date(clock.wall.getTime() - offset);
  const local = Temporal.PlainDateTime.from(clock.wall.toISOString().slice(0, -1));
  return new Date(local.toZonedDateTime(options.timezone).epochMilliseconds);
}
