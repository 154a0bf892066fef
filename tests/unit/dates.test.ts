import { expect, test } from "vitest";
import { nextOccasion } from "@/flow/backtest/timed-triggers";
import { evaluateRule } from "@/flow/rules/evaluate-rule";
import { renderLiquid } from "@/flow/text/liquid";
import { wakeTime } from "@/nodes/delay/wake-time";
import { readDay } from "@/server/operations/imports/read-date";

const timezone = "America/Los_Angeles";
/** 19:00 on 2 March in Los Angeles. */
const now = new Date("2026-03-03T03:00:00Z");
const tenant = { id: "t", name: "Shop", timezone, currency: "USD" };

test.each([
  ["2026-03-03T02:59:00Z", "withinLastDays", 7, true],
  ["2026-03-03T11:59:00+09:00", "withinLastDays", 0, true],
  ["2026-03-03 02:59:00 UTC", "withinLastDays", 0, true],
  ["2026-03-03T08:00:00Z", "withinLastDays", 7, false],
  ["2026-03-03", "withinLastDays", 7, false],
  ["2026-03-03T02:59:00", "withinLastDays", 7, false],
  ["2026-03-02", "withinNextDays", 0, true],
  ["2026-03-02T07:59:00Z", "withinNextDays", 7, false],
  ["2026-03-02T07:59:00Z", "olderThanDays", 0, true],
  ["2026-03-03T02:59:00Z", "eq", "2026-03-02", true],
  ["2026-03-03T02:59:00Z", "neq", "2026-03-02", false],
  ["2026-03-03T02:59:00Z", "lte", "2026-03-02", true],
  ["2026-03-03T02:59:00Z", "gt", "2026-03-02", false],
  ["2026-03-03T02:59:00Z", "gte", "2026-03-03", false],
  ["2026-03-02T23:00:00", "lte", "2026-03-02", true],
  ["2026-03-03T11:00:00+09:00", "lt", "2026-03-03T02:59:00Z", true],
  ["2026-03-02", "gte", "2026-03-03T02:59:00Z", true],
])("in Los Angeles, %s %s %s is %s", (at, op, value, expected) => {
  const facts: any = { now, tenant, segments: new Map(), contact: { attributes: { at } }, orders: [] };
  expect(evaluateRule({ field: "attributes.at", op, value } as any, facts).matches).toBe(expected);
});

test.each([
  ["'2026-03-03T02:59:00Z' | date: '%-d %b %H:%M'", "2 Mar 18:59"],
  ["'2026-03-03T03:59+01' | date: '%-d %b %H:%M'", "2 Mar 18:59"],
  ["'Tue, 03 Mar 2026 02:59:00 GMT' | date: '%-d %b'", "2 Mar"],
  ["1772506740 | date: '%-d %b'", "2 Mar"],
  ["'March 3, 2026' | date: '%-d %b'", "3 Mar"],
  ["'2026/03/03 01:00' | date: '%-d %b %H:%M'", "3 Mar 01:00"],
  ["'soon' | date: '%-d %b'", "soon"],
  ["now | date_to_string", "02 Mar 2026"],
  ["'now' | date_to_long_string: 'ordinal', 'US'", "March 2nd, 2026"],
  ["'2026-03-03' | date_to_long_string: 'ordinal'", "3rd March 2026"],
  ["now | date_to_xmlschema", "2026-03-02T19:00:00-08:00"],
  ["now | date_to_rfc822", "Mon, 02 Mar 2026 19:00:00 -0800"],
])("in Los Angeles, {{ %s }} is %s", (source, expected) => {
  expect(renderLiquid(`{{ ${source} }}`, { now: now.toISOString(), tenant }, "text").text).toBe(expected);
});

test("an import, a backtest and a delay read an instant in the same way", () => {
  const dayOf = (text) => readDay(text, { order: "mdy", now, timezone });
  expect(["3/3/2026 2:59 UTC", "3/3/2026 2:59", "2026-03-03"].map(dayOf)).toEqual([
    "2026-03-02",
    "2026-03-03",
    "2026-03-03",
  ]);
  const trigger: any = { attribute: "at", yearly: true, daysBefore: 0, at: "09:00" };
  const contact: any = { attributes: { at: "2020-06-02T03:00:00Z" } };
  expect(nextOccasion(trigger, contact, timezone, now.getTime(), () => false).date).toBe("2026-06-01");
  expect(wakeTime({ date: "2026-04-01T10:00+01", duration: 0, unit: "days" }, now, timezone)).toEqual(
    new Date("2026-04-01T09:00:00Z"),
  );
});
