import type { Names, ProductFilter } from "../facts";
import { formatList, humaniseKey, pluralise, quoteValue } from "../format-text";
import type { Comparison, EventsRule, MessagesRule, OrdersRule, PropertyTest, Rule, Test } from "./rule";

export const AMOUNT_WORDS: Record<Comparison, string> = {
  eq: "exactly",
  neq: "anything but",
  gt: "more than",
  gte: "at least",
  lt: "less than",
  lte: "at most",
};

const DATE_WORDS = { gt: "after", gte: "on or after", lt: "before", lte: "up to" };

export function describeField(field: string): string {
  if (field === "createdAt") return "the date they were added";
  return humaniseKey(field.replace(/^attributes\./, "").replace(/^event\.properties\./, "event."));
}

export function describeFieldTest({ op, value }: Test): string {
  if (op === "withinLastDays") return `is in the last ${pluralise(Number(value), "day")}`;
  if (op === "withinNextDays") return `is in the next ${pluralise(Number(value), "day")}`;
  if (op === "olderThanDays") return `is more than ${pluralise(Number(value), "day")} ago`;
  if (op === "set") return "is set";
  if (op === "notSet") return "is not set";
  if (op === "contains") return `contains ${quoteValue(value)}`;
  if (op === "eq" || op === "neq") return `${op === "eq" ? "is" : "is not"} ${quoteValue(value)}`;
  if (typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value)) return `is ${DATE_WORDS[op]} ${value}`;
  return `is ${AMOUNT_WORDS[op]} ${quoteValue(value)}`;
}

export function describeProducts({ skus = [], categories = [] }: ProductFilter, names?: Names): string {
  return formatList([...skus.map((sku) => names?.product(sku) ?? sku), ...categories], "or");
}

function describeWhere(where: PropertyTest[] = []): string {
  return where.map((test) => `${humaniseKey(test.property)} ${describeFieldTest(test)}`).join(" and ");
}

/** " with Tea in the last 90 days", or nothing when all orders count. */
export function describeOrderFilter(filter: OrdersRule["orders"], names?: Names): string {
  const products = describeProducts(filter, names);
  return [
    products && ` with ${products}`,
    filter.where?.length && ` whose ${describeWhere(filter.where)}`,
    filter.withinDays && ` in the last ${pluralise(filter.withinDays, "day")}`,
    filter.sinceEntering && " since entering",
    filter.from && ` from ${filter.from.slice(0, 10)}`,
    filter.to && ` before ${filter.to.slice(0, 10)}`,
  ]
    .filter(Boolean)
    .join("");
}

const inTheLast = (days: number | undefined): string => (days ? ` in the last ${pluralise(days, "day")}` : "");

/** "they did “Viewed” 3 times in the last 7 days". `amount` goes before the number, as in "at least ". */
export function describeActivity(rule: EventsRule | MessagesRule, amount: string, count: number): string {
  if ("messages" in rule) {
    const { did, flowId, withinDays } = rule.messages;
    return `they ${did} ${amount}${pluralise(count, "message")}${flowId ? " of one flow" : ""}${inTheLast(withinDays)}`;
  }
  const { name, where, withinDays } = rule.events;
  const tests = describeWhere(where);
  return `they did “${name}” ${amount}${pluralise(count, "time")}${inTheLast(withinDays)}${tests && `, where ${tests}`}`;
}

export const WHICH_ORDER = { daysSinceFirst: "first", daysSinceLast: "last" } as const;

/** The rule as a clause that can follow "if". */
export function describeRule(rule: Rule, names: Names): string {
  const group = (parts: Rule[], joiner: string): string =>
    parts
      .map((part) => ("all" in part || "any" in part ? `(${describeRule(part, names)})` : describeRule(part, names)))
      .join(joiner);
  const segment = (id: string): string => names.segment(id) ?? "a missing segment";

  if ("all" in rule) return group(rule.all, " and ") || "they are anyone";
  if ("any" in rule) return group(rule.any, " or ") || "they are nobody";
  if ("not" in rule && "field" in rule.not && rule.not.field === "tags" && rule.not.op === "contains")
    return `they are not tagged ${quoteValue(rule.not.value)}`;
  if ("not" in rule)
    return "segment" in rule.not
      ? `they are not in ${segment(rule.not.segment)}`
      : `not (${describeRule(rule.not, names)})`;
  if ("segment" in rule) return `they are in ${segment(rule.segment)}`;
  if ("events" in rule || "messages" in rule) return describeActivity(rule, `${AMOUNT_WORDS[rule.op]} `, rule.value);
  if ("field" in rule && rule.field === "tags" && rule.op === "contains")
    return `they are tagged ${quoteValue(rule.value)}`;
  if ("field" in rule) return `${describeField(rule.field)} ${describeFieldTest(rule)}`;
  const filter = describeOrderFilter(rule.orders, names);
  if (rule.measure === "daysSinceFirst" || rule.measure === "daysSinceLast")
    return `their ${WHICH_ORDER[rule.measure]} order${filter} was ${AMOUNT_WORDS[rule.op]} ${pluralise(rule.value, "day")} ago`;
  return rule.measure === "count"
    ? `they have ${AMOUNT_WORDS[rule.op]} ${pluralise(rule.value, "order")}${filter}`
    : `they spent ${AMOUNT_WORDS[rule.op]} ${rule.value.toLocaleString("en")}${filter && ` on orders${filter}`}`;
}
