// Text holds either an instant, which names its zone and falls on different days in different places, or a date as
// written, which is the same day everywhere.
import { z } from "zod";
import { inZone } from "./time";

const DAY = `(?=[12])${z.regexes.date.source.slice(1, -1)}`;
const TIME = "(?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9](?:[.][0-9]{1,9})?)?";
const ZONE = "[Zz]|UTC|GMT|([+-](?:0[0-9]|1[0-4]))(?::?([0-5][0-9]))?";

/** Postgres reads this pattern as JavaScript does, and can cast whatever matches it. */
export const INSTANT_PATTERN = `^(${DAY})[Tt ](${TIME}) ?(?:${ZONE})$`;
export const DATE_PATTERN = "^[0-9]{4}-[0-9]{2}-[0-9]{2}";

const INSTANT = new RegExp(INSTANT_PATTERN);
const BARE_DATE = new RegExp(`^${DAY}$`);
const STARTS_WITH_DATE = new RegExp(DATE_PATTERN);

export const isBareDate = (text: string): boolean => BARE_DATE.test(text);

/** The epoch milliseconds of text such as `2026-03-02T23:30:00Z`. Undefined if it has no time, or no zone. */
export function readInstant(text: string): number | undefined {
  const [, day, time, hours = "+00", minutes = "00"] = INSTANT.exec(text) ?? [];
  return time === undefined ? undefined : Date.parse(`${day}T${time}${hours}:${minutes}`);
}

export const dayAt = (instant: number, zone: string): string =>
  inZone(new Date(instant), zone).toPlainDate().toString();

/** The day, as `2026-03-02`, on which an instant falls in `zone`. Any other date stays as it is written. */
export function readDay(text: string, zone: string): string | undefined {
  const instant = readInstant(text);
  return instant === undefined ? STARTS_WITH_DATE.exec(text)?.[0] : dayAt(instant, zone);
}
