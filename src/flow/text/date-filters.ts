import type { FilterImplOptions, Liquid } from "liquidjs";
import { readInstant } from "../dates";

type Filter = Extract<FilterImplOptions, (...values: never[]) => unknown>;

const ISO_WITHOUT_ZONE = /^\d{4}-\d\d-\d\d([Tt ][\d:.]+)?$/;
const NAMES_ZONE = /\d:\d\d[\d:.]* ?([ap]m ?)?(z\b|ut|gmt|[ecmp][sd]t|[+-]\d)/i;
const MAX_DATE_LENGTH = 100;

/** Text with no time zone, such as a birthday, read as if in UTC. Undefined for an instant. */
function asWritten(text: string): Date | undefined {
  if (/^\d+$/.test(text) || NAMES_ZONE.test(text.slice(0, MAX_DATE_LENGTH))) return undefined;
  const iso = ISO_WITHOUT_ZONE.exec(text);
  if (!iso) return new Date(`${text} UTC`);
  return new Date(iso[1] ? `${text.replace(" ", "T")}Z` : text);
}

const withMonthAs =
  (month: string) =>
  (type?: unknown, style?: unknown): string => {
    if (type !== "ordinal") return `%d ${month} %Y`;
    return style === "US" ? `${month} %-d%q, %Y` : `%-d%q ${month} %Y`;
  };

const FORMATS = {
  date_to_string: withMonthAs("%b"),
  date_to_long_string: withMonthAs("%B"),
  date_to_xmlschema: () => "%Y-%m-%dT%H:%M:%S%:z",
  date_to_rfc822: () => "%a, %d %b %Y %H:%M:%S %z",
};

/** Every date filter shows an instant in the contact's time zone, else the tenant's, and never moves any other date. */
export function registerDateFilters(engine: Liquid): void {
  const formatDate = engine.filters.date;
  if (typeof formatDate !== "function") throw new Error("Liquid has no date filter.");

  const date: Filter = function (value: unknown, format?: unknown, zone?: unknown) {
    const read = (...path: string[]): unknown => this.context.getSync(path);
    let moment = value;
    if (value === "now" || value === "today") moment = read("now") ?? value;
    else if (typeof value === "string") {
      const instant = readInstant(value.trim());
      const written = instant === undefined && asWritten(value.trim());
      if (written) return Number.isNaN(written.getTime()) ? value : formatDate.call(this, written, format, 0);
      if (instant !== undefined) moment = new Date(instant);
    }
    return formatDate.call(this, moment, format, zone ?? read("contact", "timezone") ?? read("tenant", "timezone"));
  };

  engine.registerFilter("date", date);
  for (const [name, format] of Object.entries(FORMATS))
    engine.registerFilter(name, function (value: unknown, type?: unknown, style?: unknown) {
      return date.call(this, value, format(type, style));
    });
}
