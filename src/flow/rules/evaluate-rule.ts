import { readDay } from "../dates";
import { encryptedKeyIn } from "../encryption/check-rule";
import type { EncryptedFields } from "../encryption/encrypted-fields";
import type { ContactFacts, PastEvent, PastMessage, PastOrder, RunTrigger, TenantFacts } from "../facts";
import { pluralise, quoteValue } from "../format-text";
import { readPath } from "../json";
import { formatMoney, toMajor, toMinor } from "../money";
import { NodeError } from "../node-error";
import { productMatcher } from "../orders/product-matcher";
import { type Entered, sinceEntering } from "../orders/since-entering";
import { UNIT_MS } from "../time";
import {
  AMOUNT_WORDS,
  describeActivity,
  describeField,
  describeFieldTest,
  describeOrderFilter,
  WHICH_ORDER,
} from "./describe-rule";
import {
  type Comparison,
  type EventsRule,
  type FieldRule,
  isDateTest,
  type MessagesRule,
  type OrdersRule,
  type PropertyTest,
  type Rule,
} from "./rule";
import { compare, orderWindow, passesTest, prepareTest, readData, testOf, windowStart } from "./rule-tests";

export interface SegmentFacts {
  name: string;
  rule: Rule;
}

export type { Entered };

export interface RuleFacts {
  now: Date;
  tenant: TenantFacts;
  segments: ReadonlyMap<string, SegmentFacts>;
  contact: ContactFacts | null;
  orders: readonly PastOrder[];
  /** The caller loads only the events that the rules may read. */
  events?: readonly PastEvent[];
  messages?: readonly PastMessage[];
  trigger?: RunTrigger;
  encrypted?: EncryptedFields;
  entered?: Entered;
}

export interface Verdict {
  matches: boolean;
  /** A clause that explains the result, such as "they have 2 orders". */
  reason: string;
}

/** The noun that a reason uses for the rule, as in "the audience needs 3". */
type RuleNoun = "rule" | "audience" | "segment";

/** Omits "at least" for `gte`, since "needs 3" already means a minimum. */
const needs = (noun: RuleNoun, op: Comparison, wanted: string | number): string =>
  `the ${noun} needs ${op === "gte" ? "" : `${AMOUNT_WORDS[op]} `}${wanted}`;

const roundMoney = (major: number, currency: string): string => formatMoney(major, currency).replace(/\.0+$/, "");

/** Unlike SQL, there is no null result: a missing or mistyped value fails every test except `neq` and `notSet`. */
export function evaluateRule(rule: Rule, facts: RuleFacts, noun: RuleNoun = "rule"): Verdict {
  // Evaluate each segment once, or segments that share nested segments would take exponential time.
  const evaluated = new Map<string, Verdict>();

  const segment = (id: string): Verdict => {
    const found = facts.segments.get(id);
    if (!found) throw new NodeError("NOT_FOUND", "A segment that this rule uses no longer exists.");
    const { matches } = evaluated.get(id) ?? evaluate(found.rule);
    const verdict = { matches, reason: `they are ${matches ? "in" : "not in"} ${found.name}` };
    evaluated.set(id, verdict);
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
    if ("field" in part) return evaluateField(part, facts, noun);
    if ("orders" in part) return evaluateOrders(part, facts, noun);
    if ("events" in part || "messages" in part) return evaluateActivity(part, facts, noun);
    const inner = evaluate(part.not);
    return { ...inner, matches: !inner.matches };
  };

  return evaluate(rule);
}

function readField(rule: FieldRule, { contact, trigger }: RuleFacts): unknown {
  return /^(order|event)\./.test(rule.field) ? readPath(trigger, rule.field) : readData(contact, rule.field);
}

function evaluateField(rule: FieldRule, facts: RuleFacts, noun: RuleNoun): Verdict {
  const actual = readField(rule, facts);
  const matches = passesTest(actual, testOf(rule, facts.encrypted), facts);
  if (encryptedKeyIn(facts.encrypted, rule.field))
    return {
      matches,
      reason: `${describeField(rule.field)}, which is encrypted, ${matches ? "meets" : "does not meet"} the ${noun}`,
    };
  // A test in days is about the instant's day in the tenant's zone, which may not be the day that it is written with.
  const day = isDateTest(rule) && typeof actual === "string" ? readDay(actual, facts.tenant.timezone) : undefined;
  const found = `${describeField(rule.field)} is ${quoteValue(day ?? actual)}`;
  return { matches, reason: matches ? found : `${found}, and the ${noun} asks that it ${describeFieldTest(rule)}` };
}

function propertyMatcher(where: PropertyTest[] = [], facts: RuleFacts): (properties: unknown) => boolean {
  const tests = where.map((test) => ({ property: test.property, passes: prepareTest(test, facts) }));
  return (properties) => tests.every(({ property, passes }) => passes(readData(properties, property)));
}

function evaluateActivity(rule: EventsRule | MessagesRule, facts: RuleFacts, noun: RuleNoun): Verdict {
  let count: number;
  if ("events" in rule) {
    const { name, withinDays, where } = rule.events;
    const from = windowStart(withinDays, facts.now);
    const fits = propertyMatcher(where, facts);
    count =
      facts.events?.filter((event) => event.name === name && event.at >= from && fits(event.properties)).length ?? 0;
  } else {
    const { did, withinDays, flowId } = rule.messages;
    const from = windowStart(withinDays, facts.now);
    count =
      facts.messages?.filter(
        (message) => (message[did] ?? NaN) >= from && message.flowId === (flowId ?? message.flowId),
      ).length ?? 0;
  }
  const matches = compare(count, rule.op, rule.value);
  const found = describeActivity(rule, "", count);
  return { matches, reason: matches ? found : `${found}, and ${needs(noun, rule.op, rule.value)}` };
}

function evaluateOrders({ orders: filter, measure, op, value }: OrdersRule, facts: RuleFacts, noun: RuleNoun): Verdict {
  const { entered, now, tenant } = facts;
  const { from, to } = orderWindow(filter, facts);
  const anyProduct = !filter.skus?.length && !filter.categories?.length;
  const isListed = productMatcher(filter);
  const fits = propertyMatcher(filter.where, facts);
  const orders = (filter.sinceEntering ? facts.orders.filter(sinceEntering(entered)) : facts.orders).filter(
    (order) =>
      order.orderedAt >= from &&
      order.orderedAt < to &&
      (anyProduct || order.items.some(isListed)) &&
      fits(order.details),
  );

  const which = describeOrderFilter(filter);
  const verdict = (matches: boolean, found: string, wanted: string): Verdict => ({
    matches,
    reason: matches ? found : `${found}, and ${needs(noun, op, wanted)}`,
  });
  if (measure === "count")
    return verdict(
      compare(orders.length, op, value),
      `they have ${pluralise(orders.length, "order")}${which}`,
      String(value),
    );

  if (measure === "total") {
    // Currencies are never added together: only orders in the tenant's currency count.
    const { currency } = tenant;
    const spent = orders.reduce((sum, order) => sum + (order.currency === currency ? order.totalMinor : 0), 0);
    const found = `they spent ${roundMoney(toMajor(spent, currency), currency)}${which}`;
    return verdict(compare(spent, op, toMinor(value, currency)), found, roundMoney(value, currency));
  }

  if (orders.length === 0) return { matches: op === "neq", reason: `they have no order${which}` };
  const at = orders
    .map((order) => order.orderedAt)
    .reduce((a, b) => (measure === "daysSinceFirst" ? Math.min(a, b) : Math.max(a, b)));
  const days = Math.floor((now.getTime() - at) / UNIT_MS.days);
  return verdict(
    compare(days, op, value),
    `their ${WHICH_ORDER[measure]} order${which} was ${pluralise(days, "day")} ago`,
    String(value),
  );
}
