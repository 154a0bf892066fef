import type { Liquid } from "liquidjs";
import { formatMoney } from "../money";
import { textColorOn } from "./text-color";

const ZONELESS = /^\d{4}-\d\d-\d\d([T ][\d:.]+)?$/;

const CURRENCY_PATHS = [["order"], ["event", "properties"], ["tenant"]].map((path) => [...path, "currency"]);
const isCurrency = (value: unknown): boolean => typeof value === "string" && /^[a-z]{3}$/i.test(value);

export function registerFilters(engine: Liquid): void {
  engine.registerFilter("money", function (amount: unknown, currency?: unknown) {
    if (amount === undefined || amount === null) return amount;
    const code = currency ?? CURRENCY_PATHS.map((path) => this.context.getSync(path)).find(isCurrency);
    return formatMoney(Number(amount), String(code));
  });

  const formatDate = engine.filters.date;

  engine.registerFilter("date", function (value: unknown, format?: unknown, zone?: unknown) {
    if (typeof formatDate !== "function") throw new Error("Liquid has no date filter.");
    const read = (...path: string[]): unknown => this.context.getSync(path);
    // A date with no time zone, such as a birthday, is formatted as written and not converted.
    const written = typeof value === "string" && ZONELESS.exec(value);
    if (written) return formatDate.call(this, written[1] ? `${value.replace(" ", "T")}Z` : value, format, 0);
    const moment = value === "now" || value === "today" ? (read("now") ?? value) : value;
    return formatDate.call(this, moment, format, zone ?? read("contact", "timezone") ?? read("tenant", "timezone"));
  });

  engine.registerFilter("text_color", (background: unknown) => textColorOn(String(background)));
}
