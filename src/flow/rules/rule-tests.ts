// Comparison logic shared by the in-memory rule evaluator and the SQL compiler, so that they always agree.
import { Temporal } from "temporal-polyfill";
import type { EncryptedFields } from "../encryption/encrypted-fields";
import { isObject, readKey } from "../json";
import { atLocalTime, UNIT_MS } from "../time";
import type { Comparison, FieldRule, OrdersRule } from "./rule";
import { isInSpan, type TimeContext, type TimeSpan, timeSpanOf, type ValueTest } from "./time-span";

export function compare(actual: number, op: Comparison, wanted: number): boolean {
  if (op === "eq" || op === "neq") return (actual === wanted) === (op === "eq");
  if (op === "gt" || op === "lte") return actual > wanted === (op === "gt");
  return actual >= wanted === (op === "gte");
}

/** Compares by code point, like Postgres's "C" collation. JavaScript's UTF-16 order differs for emoji. */
function compareText(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Reads a dotted path. Unlike `readPath`, it does not look inside arrays or strings. */
export function readData(value: unknown, path: string): unknown {
  return path.split(".").reduce((parent, key) => (isObject(parent) ? readKey(parent, key) : undefined), value);
}

export function testOf({ field, op, value }: FieldRule, encrypted: EncryptedFields | undefined): ValueTest {
  // The index of an encrypted text knows only the exact text.
  const isText = field.startsWith("attributes.") && encrypted?.get(field.slice("attributes.".length))?.type === "text";
  return { op, value: field === "email" && typeof value === "string" ? value.trim().toLowerCase() : value, isText };
}

/** For each character, the code points that match it case-insensitively. The result does not depend on the locale. */
export function caseVariants(text: string): number[][] {
  return [...text].map((character) =>
    [...new Set([character, character.toLowerCase(), character.toUpperCase()])]
      .filter((form) => [...form].length === 1)
      .map((form) => form.codePointAt(0) ?? 0),
  );
}

function patternFor(part: string): RegExp {
  const pattern = caseVariants(part).map(
    (points) => `[${points.map((point) => `\\u{${point.toString(16)}}`).join("")}]`,
  );
  return new RegExp(pattern.join(""), "u");
}

/** Returns the test as a function. Its pattern or time span is slow to work out, so that is done at most once. */
export function prepareTest(test: ValueTest, moment: TimeContext): (actual: unknown) => boolean {
  const { op, value } = test;
  let pattern: RegExp | undefined;
  let span: TimeSpan | undefined;
  return (actual) => {
    const isInside =
      typeof actual === "string" && (span ??= timeSpanOf(test, moment)) ? isInSpan(actual, span) : undefined;
    if (isInside !== undefined) return isInside !== (op === "neq");
    switch (op) {
      case "set":
      case "notSet":
        return (
          (actual !== undefined &&
            actual !== null &&
            actual !== "" &&
            !(Array.isArray(actual) && actual.length === 0)) ===
          (op === "set")
        );
      case "eq":
      case "neq":
        return (actual === value) === (op === "eq");
      case "contains":
        if (Array.isArray(actual)) return actual.includes(value);
        return typeof actual === "string" && typeof value === "string" && (pattern ??= patternFor(value)).test(actual);
      case "withinLastDays":
      case "withinNextDays":
      case "olderThanDays":
        return false;
      default:
        if (typeof actual === "number" && typeof value === "number") return compare(actual, op, value);
        return typeof actual === "string" && typeof value === "string" && compare(compareText(actual, value), op, 0);
    }
  };
}

export function passesTest(actual: unknown, test: ValueTest, moment: TimeContext): boolean {
  return prepareTest(test, moment)(actual);
}

export function windowStart(withinDays: number | undefined, now: Date): number {
  return withinDays ? now.getTime() - Math.round(withinDays * UNIT_MS.days) : -Infinity;
}

/** A bare date means midnight in the tenant's zone. */
export function orderWindow(filter: OrdersRule["orders"], { now, tenant }: TimeContext): { from: number; to: number } {
  const toEpoch = (moment: string): number =>
    moment.length === 10
      ? atLocalTime(Temporal.PlainDate.from(moment), "00:00", tenant.timezone).getTime()
      : Date.parse(moment);
  return {
    from: Math.max(filter.from ? toEpoch(filter.from) : -Infinity, windowStart(filter.withinDays, now)),
    to: filter.to ? toEpoch(filter.to) : Infinity,
  };
}
