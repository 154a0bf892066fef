import { LRUCache } from "lru-cache";
import { Temporal } from "temporal-polyfill";
import { DATE_PATTERN, dayAt, isBareDate, readInstant } from "../dates";
import type { TenantFacts } from "../facts";
import { inZone, UNIT_MS } from "../time";
import { isDateTest, type Test } from "./rule";

export interface TimeContext {
  now: Date;
  tenant: TenantFacts;
}

/** With `isText`, a value that looks like a date is still compared letter by letter. */
export type ValueTest = Test & { isText?: boolean };

/** The time that a test asks about, in days and in instants, so that neither evaluator converts a value's zone. */
export interface TimeSpan {
  /** An instant is inside from `from` up to, but not including, `to`. */
  from: number;
  to: number;
  /** Other text that matches `datePattern` is inside if its date is from `first` to `last`. */
  datePattern: string;
  first: string;
  last: string;
}

const SINCE_EVER = { first: "0000-00-00", from: -Infinity };
const FOR_EVER = { last: "9999-99-99", to: Infinity };

function spanOfDays(first: Temporal.PlainDate, last: Temporal.PlainDate, zone: string): Omit<TimeSpan, "datePattern"> {
  const start = (day: Temporal.PlainDate): number => day.toZonedDateTime(zone).epochMilliseconds;
  return { first: first.toString(), last: last.toString(), from: start(first), to: start(last.add({ days: 1 })) };
}

function spanFromToday({ op, value }: Test, { now, tenant: { timezone } }: TimeContext): TimeSpan {
  const today = inZone(now, timezone).toPlainDate();
  const days = Number(value);
  const span = (first: number, last: number): TimeSpan => ({
    ...spanOfDays(today.add({ days: first }), today.add({ days: last }), timezone),
    datePattern: DATE_PATTERN,
  });
  if (op === "withinLastDays") return span(-days, 0);
  return op === "withinNextDays" ? span(0, days) : { ...span(-days - 1, -days - 1), ...SINCE_EVER };
}

function spanOfComparison(op: Test["op"], value: string, zone: string): TimeSpan {
  const instant = readInstant(value);
  const day = Temporal.PlainDate.from(instant === undefined ? value : dayAt(instant, zone));
  const same: TimeSpan = {
    ...spanOfDays(day, day, zone),
    ...(instant === undefined
      ? { datePattern: `${DATE_PATTERN}([T ][0-9:.]+)?$` }
      : { datePattern: `${DATE_PATTERN}$`, from: instant, to: instant + 1 }),
  };
  if (op === "gt") return { ...same, ...FOR_EVER, first: day.add({ days: 1 }).toString(), from: same.to };
  if (op === "lt") return { ...same, ...SINCE_EVER, last: day.subtract({ days: 1 }).toString(), to: same.from };
  return { ...same, ...(op === "gte" && FOR_EVER), ...(op === "lte" && SINCE_EVER) };
}

/** Time zone lookups are slow, and a flow asks the same of each contact. */
const spans = new LRUCache<string, TimeSpan>({ max: 1_000 });

/** Undefined if the test is not about time. `neq` has the span of `eq`, and passes outside it. */
export function timeSpanOf(test: ValueTest, moment: TimeContext): TimeSpan | undefined {
  const { op, value, isText } = test;
  const { timezone } = moment.tenant;
  const isComparison = !isText && op !== "contains" && op !== "set" && op !== "notSet";
  const isTime = isComparison && typeof value === "string" && (isBareDate(value) || readInstant(value) !== undefined);
  if (!isTime && !isDateTest(test)) return undefined;
  const key = `${op} ${value} ${timezone} ${isTime || Math.floor(moment.now.getTime() / UNIT_MS.minutes)}`;
  let span = spans.get(key);
  if (!span) spans.set(key, (span = isTime ? spanOfComparison(op, value, timezone) : spanFromToday(test, moment)));
  return span;
}

/** Undefined if the text is neither an instant nor a date. */
export function isInSpan(text: string, { from, to, datePattern, first, last }: TimeSpan): boolean | undefined {
  const instant = readInstant(text);
  if (instant !== undefined) return instant >= from && instant < to;
  const date = text.slice(0, 10);
  return text.search(datePattern) === 0 ? date >= first && date <= last : undefined;
}
