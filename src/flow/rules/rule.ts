import { z } from "zod";
import { isObject } from "../json";

const MAX_DEPTH = 12;
const MAX_PARTS = 200;

export const CONTACT_FIELDS = [
  "email",
  "firstName",
  "lastName",
  "phone",
  "timezone",
  "externalId",
  "emailConsent",
  "createdAt",
  "tags",
] as const;

const comparison = z.enum(["eq", "neq", "gt", "gte", "lt", "lte"]);
export type Comparison = z.infer<typeof comparison>;

const moment = z.union([z.iso.datetime({ offset: true }), z.iso.date()], "must be a date such as 2026-01-31");
const keys = z.array(z.string().max(200)).max(1_000);

/**
 * Operators that compare a date (text starting `YYYY-MM-DD`) with today in the tenant's zone. Their value is in days.
 */
const DATE_OPS = ["withinLastDays", "withinNextDays", "olderThanDays"] as const;
const days = z.number().positive().max(36_500);

const testFields = {
  op: z.enum([...comparison.options, "contains", "set", "notSet", ...DATE_OPS]),
  value: z.union([z.string().max(1_000), z.number(), z.boolean()]).optional(),
};
export type Test = z.infer<z.ZodObject<typeof testFields>>;

export function isDateTest({ op }: Test): boolean {
  return DATE_OPS.some((known) => known === op);
}

const hasValue = z.superRefine<Test>(({ op, value }, context) => {
  const refuse = (message: string): void => context.addIssue({ code: "custom", path: ["value"], message });
  if (op !== "set" && op !== "notSet" && value === undefined) refuse("needs a value to compare with");
  else if (isDateTest({ op }) && !z.int().min(0).max(36_500).safeParse(value).success)
    refuse("must be a whole number of days");
});

const fieldRule = z
  .strictObject({
    field: z
      .string()
      .max(200)
      .refine(
        (field) => CONTACT_FIELDS.some((known) => known === field) || /^(attributes|order|event)\../.test(field),
        `must be one of ${CONTACT_FIELDS.join(", ")}, or start with attributes., order. or event.`,
      ),
    ...testFields,
  })
  .check(hasValue);
export type FieldRule = z.infer<typeof fieldRule>;

const propertyTests = z
  .array(z.strictObject({ property: z.string().min(1, "needs a property").max(200), ...testFields }).check(hasValue))
  .max(10)
  .optional();
export type PropertyTest = NonNullable<z.infer<typeof propertyTests>>[number];

const ordersRule = z.strictObject({
  orders: z.strictObject({
    skus: keys.optional(),
    categories: keys.optional(),
    withinDays: days.optional(),
    sinceEntering: z.boolean().optional(),
    from: moment.optional(),
    to: moment.optional(),
    /** Tests of the order's details, such as its source. */
    where: propertyTests,
  }),
  measure: z.enum(["count", "total", "daysSinceFirst", "daysSinceLast"]),
  op: comparison,
  value: z.number().min(-1e12).max(1e12),
});
export type OrdersRule = z.infer<typeof ordersRule>;

const howMany = { op: comparison, value: z.number().min(0).max(1e9) };

const eventsRule = z.strictObject({
  events: z.strictObject({
    name: z.string().min(1, "needs an event").max(200),
    withinDays: days.optional(),
    where: propertyTests,
  }),
  ...howMany,
});
export type EventsRule = z.infer<typeof eventsRule>;

const messagesRule = z.strictObject({
  messages: z.strictObject({
    did: z.enum(["received", "opened", "clicked"]),
    withinDays: days.optional(),
    flowId: z.guid().lowercase().optional(),
  }),
  ...howMany,
});
export type MessagesRule = z.infer<typeof messagesRule>;

export type Rule =
  | EventsRule
  | MessagesRule
  | { all: Rule[] }
  | { any: Rule[] }
  | { not: Rule }
  | { segment: string }
  | FieldRule
  | OrdersRule;

const SHAPES = {
  all: z.strictObject({ all: z.array(z.unknown()) }),
  any: z.strictObject({ any: z.array(z.unknown()) }),
  not: z.strictObject({ not: z.unknown() }),
  segment: z.strictObject({ segment: z.string().min(1, "needs a segment") }),
  field: fieldRule,
  orders: ordersRule,
  events: eventsRule,
  messages: messagesRule,
};
const KINDS = Object.keys(SHAPES) as (keyof typeof SHAPES)[];

/** Checks each part against the one schema that its key selects. A Zod union would give vague error messages. */
function checkRule(rule: unknown, context: z.RefinementCtx): void {
  let parts = 0;
  const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
  const check = (part: unknown, path: PropertyKey[], depth: number): void => {
    if (++parts > MAX_PARTS) return;
    if (depth > MAX_DEPTH) return refuse([], `can nest ${MAX_DEPTH} levels at most`);
    if (isObject(part) && Object.keys(part).length === 0) return refuse(path, "needs a condition in each group");
    const kind = KINDS.find((key) => isObject(part) && key in part);
    if (!kind || !isObject(part)) return refuse(path, `must have one of ${KINDS.join(", ")}`);
    const issues = SHAPES[kind].safeParse(part).error?.issues ?? [];
    for (const issue of issues) refuse([...path, ...issue.path], issue.message);
    const inner = part[kind];
    if (kind === "not") check(inner, [...path, kind], depth + 1);
    else if ((kind === "all" || kind === "any") && Array.isArray(inner))
      inner.forEach((child, index) => check(child, [...path, kind, index], depth + 1));
  };
  check(rule, [], 1);
  if (parts > MAX_PARTS) refuse([], `can have ${MAX_PARTS} parts at most`);
}

export const ruleSchema = z
  .unknown()
  .superRefine(checkRule)
  .meta({ widget: "rule", type: "object" }) as unknown as z.ZodType<Rule, Rule>;

type Leaf = Exclude<Rule, { all: Rule[] } | { any: Rule[] } | { not: Rule }>;

export function leavesOf(rule: Rule): Leaf[] {
  if ("all" in rule) return rule.all.flatMap(leavesOf);
  if ("any" in rule) return rule.any.flatMap(leavesOf);
  return "not" in rule ? leavesOf(rule.not) : [rule];
}

export function segmentsIn(rule: Rule): string[] {
  return leavesOf(rule).flatMap((leaf) => ("segment" in leaf ? [leaf.segment] : []));
}

/** Whether time passing can alone change who matches. Does not look inside the segments that the rule refers to. */
export function dependsOnTime(rule: Rule): boolean {
  return leavesOf(rule).some((leaf) => {
    if ("field" in leaf) return isDateTest(leaf);
    if ("orders" in leaf)
      return !!leaf.orders.withinDays || leaf.measure.startsWith("daysSince") || !!leaf.orders.where?.some(isDateTest);
    if ("events" in leaf) return !!leaf.events.withinDays || !!leaf.events.where?.some(isDateTest);
    return "messages" in leaf && !!leaf.messages.withinDays;
  });
}

/** Whether the rule reads a run's trigger or entry time. Segments have neither, so they cannot use such a rule. */
export function readsTrigger(rule: Rule): boolean {
  return leavesOf(rule).some(
    (leaf) =>
      ("field" in leaf && /^(order|event)\./.test(leaf.field)) || ("orders" in leaf && leaf.orders.sinceEntering),
  );
}
