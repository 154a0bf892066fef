import type { Temporal } from "temporal-polyfill";
import type { RunTrigger } from "./facts";
import { spaced } from "./words";

/** The ways in which a stored date can name this day. In a year without a 29 February, its anniversary is the 28th. */
export function spellings(day: Temporal.PlainDate, yearly: boolean): string[] {
  if (!yearly) return [day.toString()];
  const monthAndDay = day.toString().slice(5);
  return monthAndDay === "02-28" && !day.inLeapYear ? [monthAndDay, "02-29"] : [monthAndDay];
}

export function occasionTrigger(attribute: string, date: string): RunTrigger {
  return { data: { date }, reason: `Started by their ${spaced(attribute)}, on ${date}.` };
}
