import { encryptedRuleProblem } from "@/flow/encryption/check-rule";
import { toMinor } from "@/flow/money";
import type { SegmentFacts } from "@/flow/rules/evaluate-rule";
import {
  type Comparison,
  CONTACT_FIELDS,
  type EventsRule,
  type FieldRule,
  type MessagesRule,
  type OrdersRule,
  readsTrigger,
  type Rule,
} from "@/flow/rules/rule";
import { compare, orderWindow, testOf, windowStart } from "@/flow/rules/rule-tests";
import { type TimeContext, timeSpanOf } from "@/flow/rules/time-span";
import { encryptedFieldsOf, RequestError } from "@/server/platform";
import { Prisma, tenantFilter, type TenantScope } from "@/server/platform/db";
import { tenantFacts } from "@/server/tenancy";
import { encryptedTestSql } from "../fields/index-sql";
import { comparisonSql, dataSql, instantInSpanSql, testSql } from "./test-to-sql";

const { sql, raw, join } = Prisma;
const MAX_EXPANDED_PARTS = 1_000;
const MAX_HISTORY_CONDITIONS = 50;
const MESSAGE_TIMES = { received: "sentAt", opened: "openedAt", clicked: "clickedAt" };

interface RuleSqlOptions {
  segments: ReadonlyMap<string, SegmentFacts>;
  /** Only these contacts. */
  among?: string[];
}

/**
 * Builds `FROM … WHERE …` for the contacts `c` who match. It is the SQL equivalent of `evaluateRule`, and a property
 * test checks that they agree. Each condition on orders, events or messages is one joined aggregate, so it costs one
 * pass over that table.
 */
export function matchingContacts(scope: TenantScope, rule: Rule, { segments, among }: RuleSqlOptions): Prisma.Sql {
  const options: TimeContext = { now: scope.now, tenant: tenantFacts(scope.tenant) };
  const { now, tenant } = options;
  const encrypted = encryptedFieldsOf(scope.tenant);
  const joins = new Map<string, { alias: Prisma.Sql; clause: Prisma.Sql }>();
  let parts = 0;
  let readsAllOrders = false;
  const refuse = (message: string): never => {
    throw new RequestError("BAD_REQUEST", message, [{ path: ["rule"], message }]);
  };

  const history = (
    key: object,
    columns: Prisma.Sql,
    table: string,
    conditions: (Prisma.Sql | false | undefined)[],
  ): Prisma.Sql => {
    const known = joins.get(JSON.stringify(key));
    if (known) return known.alias;
    if (joins.size === MAX_HISTORY_CONDITIONS)
      refuse(
        `With its segments, a rule can have ${MAX_HISTORY_CONDITIONS} conditions on orders, events and messages at most.`,
      );
    const alias = raw(`h${joins.size}`);
    const where = [tenantFilter(scope), ...conditions, among && sql`"contactId" = ANY(${among}::uuid[])`].filter(
      (condition) => !!condition,
    );
    // The same order as `previewRule` lists contacts in, so that Postgres can use a merge join.
    const order = among ? Prisma.empty : sql`ORDER BY "contactId" DESC`;
    const clause = sql`LEFT JOIN (SELECT "contactId", ${columns} FROM ${raw(table)} t WHERE ${join(where, " AND ")} GROUP BY "contactId" ${order}) ${alias} ON ${alias}."contactId" = c.id`;
    joins.set(JSON.stringify(key), { alias, clause });
    return alias;
  };
  const bound = (column: string, operator: ">=" | "<", time: number): Prisma.Sql | false =>
    Number.isFinite(time) &&
    sql`${raw(`"${column}" ${operator}`)} 'epoch'::timestamptz + ${String(time)}::bigint * interval '1 ms'`;

  const orders = ({ orders: filter, measure, op, value }: OrdersRule): Prisma.Sql => {
    const { from, to } = orderWindow(filter, options);
    const { skus = [], categories = [] } = filter;
    const products = [
      ...(skus.length > 0 ? [sql`coalesce(sku, "productId") = ANY(${skus}::text[])`] : []),
      ...(categories.length > 0 ? [sql`category = ANY(${categories}::text[])`] : []),
    ];
    const isResolved = scope.tenant.hasCatalogue && products.length > 0;
    if (isResolved)
      products.push(sql`"catalogueSku" IN (SELECT sku FROM catalogue WHERE listed
        AND (sku = ANY(${skus}::text[]) OR "parentSku" = ANY(${skus}::text[]) OR categories && ${categories}::text[]))`);
    readsAllOrders ||= !among && products.length === 0;
    const alias = history(
      { orders: filter },
      sql`count(*) AS count, sum(total - refunded) FILTER (WHERE currency = ${tenant.currency}) AS total, min("orderedAt") AS first, max("orderedAt") AS last`,
      "orders",
      [
        sql`NOT cancelled`,
        bound("orderedAt", ">=", from),
        bound("orderedAt", "<", to),
        ...(filter.where ?? []).map((test) => testSql(dataSql(sql`details`, test.property.split(".")), test, options)),
        products.length > 0 &&
          sql`EXISTS (SELECT FROM ${raw(isResolved ? "resolved_lines" : "order_lines")}
            WHERE ${tenantFilter(scope)} AND "orderId" = t.id AND (${join(products, " OR ")}))`,
      ],
    );
    if (measure === "count") return countSql(alias, op, value);
    if (measure === "total") {
      const wanted = toMinor(value, tenant.currency);
      return orIfNull(comparisonSql(sql`${alias}.total`, op, wanted), compare(0, op, wanted));
    }
    const days = sql`floor(date_part('epoch', ${now}::timestamptz - ${alias}.${raw(measure === "daysSinceFirst" ? "first" : "last")}) / 86400)`;
    return orIfNull(comparisonSql(days, op, value, "float8"), op === "neq");
  };

  const events = ({ events: { name, withinDays, where = [] } }: EventsRule): Prisma.Sql =>
    history({ name, withinDays, where }, sql`count(*) AS count`, "events", [
      sql`name = ${name} AND status = 'processed' AND "contactId" IS NOT NULL`,
      bound("occurredAt", ">=", windowStart(withinDays, now)),
      ...where.map((test) => testSql(dataSql(sql`payload -> 'properties'`, test.property.split(".")), test, options)),
    ]);

  const messages = ({ messages: filter }: MessagesRule): Prisma.Sql =>
    history(filter, sql`count(*) AS count`, "message_history", [
      sql`status = 'sent' AND ${raw(`"${MESSAGE_TIMES[filter.did]}"`)} IS NOT NULL`,
      bound(MESSAGE_TIMES[filter.did], ">=", windowStart(filter.withinDays, now)),
      !!filter.flowId && sql`"flowId" = ${filter.flowId}::uuid`,
    ]);

  const field = (part: FieldRule): Prisma.Sql => {
    // Fast path for the most common condition: skip the conversion to JSON.
    if ((part.field === "email" || part.field === "phone") && (part.op === "set" || part.op === "notSet"))
      return sql`(coalesce(c.${raw(part.field)} <> '', false) = ${part.op === "set"})`;
    const test = testOf(part, encrypted);
    const span = part.field === "createdAt" && timeSpanOf(test, options);
    if (span) return sql`(${instantInSpanSql(sql`c."createdAt"`, span)} = ${part.op !== "neq"})`;
    const plain = testSql(fieldSql(part), test, options);
    const key = part.field.replace(/^attributes\./, "");
    const secret = key !== part.field && encrypted.get(key);
    return secret ? encryptedTestSql(scope.vault(), [key, secret], test, options, plain) : plain;
  };

  const compile = (part: Rule): Prisma.Sql => {
    if (++parts > MAX_EXPANDED_PARTS) refuse(`With its segments, a rule can have ${MAX_EXPANDED_PARTS} parts at most.`);
    if ("all" in part) return sql`(${join([sql`true`, ...part.all.map(compile)], " AND ")})`;
    if ("any" in part) return sql`(${join([sql`false`, ...part.any.map(compile)], " OR ")})`;
    if ("not" in part) return sql`(NOT ${compile(part.not)})`;
    if ("segment" in part)
      return compile(segments.get(part.segment)?.rule ?? refuse("The rule refers to a segment that does not exist."));
    if ("field" in part) return field(part);
    if ("orders" in part) return orders(part);
    return countSql("events" in part ? events(part) : messages(part), part.op, part.value);
  };

  if (readsTrigger(rule)) refuse("A segment cannot read how or when a run started.");
  const unanswerable = encryptedRuleProblem(rule, encrypted);
  if (unanswerable) refuse(unanswerable);
  const condition = compile(rule);
  // Left to itself, Postgres may hash the orders' aggregates and sort the result, which takes twice as long as merging.
  const contacts = readsAllOrders ? sql`(SELECT * FROM contacts ORDER BY id DESC)` : sql`contacts`;
  const joined = join([sql`${contacts} c`, ...[...joins.values()].map(({ clause }) => clause)], " ");
  return sql`FROM ${joined} WHERE ${tenantFilter(scope, "c")} AND ${condition} ${among ? sql`AND c.id = ANY(${among}::uuid[])` : Prisma.empty}`;
}

/**
 * Like `coalesce`, but Postgres can see that `IS TRUE` rules out contacts with no history. It then tests each aggregate
 * before the join, and looks up only the contacts who pass.
 */
function orIfNull(condition: Prisma.Sql, otherwise: boolean): Prisma.Sql {
  return sql`((${condition}) IS ${raw(otherwise ? "NOT FALSE" : "TRUE")})`;
}

function countSql(history: Prisma.Sql, op: Comparison, wanted: number): Prisma.Sql {
  return orIfNull(comparisonSql(sql`${history}.count`, op, wanted, "float8"), compare(0, op, wanted));
}

function fieldSql({ field }: FieldRule): Prisma.Sql {
  const [first, ...path] = field.split(".");
  if (first === "attributes") return dataSql(sql`c.attributes`, path);
  if (first === "createdAt")
    return sql`to_jsonb(to_char(c."createdAt" AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'))`;
  const column = CONTACT_FIELDS.find((known) => known === field);
  return column ? sql`to_jsonb(${raw(`c."${column}"`)})` : sql`NULL::jsonb`;
}
