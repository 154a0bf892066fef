import { Temporal } from "temporal-polyfill";
import { type ContactFacts, isOneOf, type PastOrder, type RunTrigger, type TenantFacts } from "../facts";
import { readPath } from "../json";
import { formatMoney, toMajor, toMinor } from "../money";
import { NodeError } from "../node-error";
import { atLocalTime, UNIT_MS } from "../time";
import { counted, quoted } from "../words";
import { AMOUNT_WORDS, describeField, describeFieldTest, describeOrderFilter } from "./describe-rule";
import type { Comparison, FieldRule, OrdersRule, Rule } from "./rule";

export interface SegmentFacts {
  name: string;
  rule: Rule;
}

/** When a run's trigger happened, and the orders of that very moment, which are not since it. */
export interface Entered {
  at: number;
  orderIds: string[];
}

export interface RuleFacts {
  now: Date;
  tenant: TenantFacts;
  segments: ReadonlyMap<string, SegmentFacts>;
  contact: ContactFacts | null;
  orders: readonly PastOrder[];
  trigger?: RunTrigger;
  entered?: Entered;
}

export interface Verdict {
  matches: boolean;
  /** The values that decided it, as a clause. */
  reason: string;
}

/** Logic is two-valued: a missing or mistyped value fails every test but `neq` and `notSet`. */
export function evaluateRule(rule: Rule, facts: RuleFacts): Verdict {
  // Each segment is judged once, or segments that share segments would cost exponential time.
  const judged = new Map<string, Verdict>();

  const segment = (id: string): Verdict => {
    const found = facts.segments.get(id);
    if (!found) throw new NodeError("NOT_FOUND", "A segment that this rule uses no longer exists.");
    const { matches } = judged.get(id) ?? evaluate(found.rule);
    const verdict = { matches, reason: `they are ${matches ? "in" : "not in"} ${found.name}` };
    judged.set(id, verdict);
    return verdict;
  };

  const group = (parts: Rule[], decisive: boolean): Verdict => {
    const reasons: string[] = [];
    for (const part of parts) {
      const verdict = evaluate(part);
      if (verdict.matches === decisive) return verdict;
      reasons.push(verdict.reason);
    }
    return { matches: !decisive, reason: reasons.join(" and ") || "the rule has no conditions" };
  };

  const evaluate = (part: Rule): Verdict => {
    if ("all" in part) return group(part.all, false);
    if ("any" in part) return group(part.any, true);
    if ("segment" in part) return segment(part.segment);
    if ("field" in part) return evaluateField(part, facts);
    if ("orders" in part) return evaluateOrders(part, facts);
    const inner = evaluate(part.not);
    return { ...inner, matches: !inner.matches };
  };

  return evaluate(rule);
}

function compare<T extends string | number>(actual: T, op: Comparison, wanted: T): boolean {
  switch (op) {
    case "eq":
      return actual === wanted;
    case "neq":
      return actual !== wanted;
    case "gt":
      return actual > wanted;
    case "gte":
      return actual >= wanted;
    case "lt":
      return actual < wanted;
    case "lte":
      return actual <= wanted;
  }
}

function passes(actual: unknown, { field, op, value }: FieldRule): boolean {
  const wanted = field === "email" && typeof value === "string" ? value.trim().toLowerCase() : value;
  if (op === "set" || op === "notSet")
    return (actual !== undefined && actual !== null && actual !== "") === (op === "set");
  if (op === "eq" || op === "neq") return (actual === wanted) === (op === "eq");
  if (op === "contains") {
    if (Array.isArray(actual)) return actual.includes(wanted);
    return (
      typeof actual === "string" && typeof wanted === "string" && actual.toLowerCase().includes(wanted.toLowerCase())
    );
  }
  if (typeof actual === "number" && typeof wanted === "number") return compare(actual, op, wanted);
  return typeof actual === "string" && typeof wanted === "string" && compare(actual, op, wanted);
}

function evaluateField(rule: FieldRule, facts: RuleFacts): Verdict {
  const actual = readPath(/^(order|event)\./.test(rule.field) ? facts.trigger : facts.contact, rule.field);
  const matches = passes(actual, rule);
  const found = `${describeField(rule.field)} is ${quoted(actual)}`;
  return { matches, reason: matches ? found : `${found}, and the rule asks that it ${describeFieldTest(rule)}` };
}

/** A bare date means midnight in the tenant's zone. */
function toEpoch(moment: string, zone: string): number {
  return moment.length === 10
    ? atLocalTime(Temporal.PlainDate.from(moment), "00:00", zone).getTime()
    : Date.parse(moment);
}

function evaluateOrders({ orders: filter, measure, op, value }: OrdersRule, facts: RuleFacts): Verdict {
  const { currency, timezone } = facts.tenant;
  const from = Math.max(
    filter.from ? toEpoch(filter.from, timezone) : -Infinity,
    filter.withinDays ? facts.now.getTime() - filter.withinDays * UNIT_MS.days : -Infinity,
  );
  const to = filter.to ? toEpoch(filter.to, timezone) : Infinity;
  const anyProduct = !filter.skus?.length && !filter.categories?.length;
  const { entered } = facts;
  const isSince = ({ id, orderedAt }: PastOrder): boolean =>
    !!entered && orderedAt >= entered.at && !entered.orderIds.includes(id);
  const orders = (filter.sinceEntering ? facts.orders.filter(isSince) : facts.orders).filter(
    (order) =>
      order.orderedAt >= from &&
      order.orderedAt < to &&
      (anyProduct || order.items.some((item) => isOneOf(item, filter))),
  );

  const verdict = (matches: boolean, found: string, wanted: string): Verdict => {
    const stated = found + describeOrderFilter(filter);
    return { matches, reason: matches ? stated : `${stated}, and the rule needs ${AMOUNT_WORDS[op]} ${wanted}` };
  };
  if (measure === "count")
    return verdict(compare(orders.length, op, value), `they have ${counted(orders.length, "order")}`, String(value));

  // Currencies are never added together: spend is in the tenant's own.
  const spent = orders.reduce((sum, order) => sum + (order.currency === currency ? order.totalMinor : 0), 0);
  return verdict(
    compare(spent, op, toMinor(value, currency)),
    `they spent ${formatMoney(toMajor(spent, currency), currency)}`,
    formatMoney(value, currency),
  );
}
