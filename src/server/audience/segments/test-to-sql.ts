import { INSTANT_PATTERN } from "@/flow/dates";
import type { Comparison, Test } from "@/flow/rules/rule";
import { caseVariants } from "@/flow/rules/rule-tests";
import { type TimeContext, type TimeSpan, timeSpanOf, type ValueTest } from "@/flow/rules/time-span";
import { Prisma, toJsonText } from "@/server/platform/db";

const { sql, raw } = Prisma;
const OPERATORS: Record<Comparison, string> = { eq: "=", neq: "<>", gt: ">", gte: ">=", lt: "<", lte: "<=" };

/** `float8` is faster, and exact for counts. Money and JSON numbers need `numeric`. */
export function comparisonSql(
  actual: Prisma.Sql,
  op: Comparison,
  wanted: number,
  type: "numeric" | "float8" = "numeric",
): Prisma.Sql {
  return sql`${actual} ${raw(OPERATORS[op])} ${String(wanted)}::${raw(type)}`;
}

/**
 * The SQL equivalent of `readData`. The whole path is one parameter, which keeps the largest rule within the 65,535 that
 * Postgres allows. `#>` would not do, because it also looks inside arrays.
 */
export function dataSql(json: Prisma.Sql, path: string[]): Prisma.Sql {
  if (path.length === 1) return sql`(${json} -> ${path[0]}::text)`;
  const keys = path.map((key) => `.${toJsonText(key)}`);
  return sql`jsonb_path_query_first(${json}, ${`strict $${keys.join("")}`}::jsonpath, silent => true)`;
}

const textSql = (json: Prisma.Sql): Prisma.Sql => sql`(${json} #>> '{}') COLLATE "C"`;

/** Whether a `timestamptz` is in the span. Its bounds are whole milliseconds. */
export function instantInSpanSql(instant: Prisma.Sql, { from, to }: TimeSpan): Prisma.Sql {
  const bound = (time: number): string => (Number.isFinite(time) ? new Date(time).toISOString() : "");
  return sql`(${instant} <@ ${`[${bound(from)},${bound(to)})`}::tstzrange)`;
}

/** The SQL equivalent of `passesTest`, for a jsonb value. It never evaluates to NULL. */
export function testSql(actual: Prisma.Sql, test: ValueTest, moment: TimeContext): Prisma.Sql {
  const span = timeSpanOf(test, moment);
  if (!span) return plainTestSql(actual, test);
  const text = textSql(actual);
  const isWanted = raw(String(test.op !== "neq"));
  // Postgres would round the digits past a microsecond, perhaps into the next day.
  const instant = sql`regexp_replace(${text}, '([.][0-9]{3})[0-9]+', '\\1')::timestamptz`;
  return sql`CASE
    WHEN length(${text}) > 10 AND ${text} ~ ${INSTANT_PATTERN} THEN ${instantInSpanSql(instant, span)} = ${isWanted}
    WHEN ${text} ~ ${span.datePattern} THEN (left(${text}, 10) BETWEEN ${span.first} AND ${span.last}) = ${isWanted}
    ELSE ${plainTestSql(actual, test)} END`;
}

function plainTestSql(actual: Prisma.Sql, { op, value }: Test): Prisma.Sql {
  const wanted = sql`${JSON.stringify(value ?? null)}::jsonb`;
  const text = textSql(actual);
  const ifType = (type: string, then: Prisma.Sql, otherwise = sql`false`): Prisma.Sql =>
    sql`CASE WHEN jsonb_typeof(${actual}) = ${type} THEN ${then} ELSE ${otherwise} END`;

  switch (op) {
    case "set":
    case "notSet":
      return sql`(coalesce(${actual} NOT IN ('null', '""', '[]'), false) = ${op === "set"})`;
    case "eq":
      return sql`(${actual} IS NOT DISTINCT FROM ${wanted})`;
    case "neq":
      return sql`(${actual} IS DISTINCT FROM ${wanted})`;
    case "contains": {
      const inList = ifType("array", sql`${actual} @> jsonb_build_array(${wanted})`);
      if (typeof value !== "string") return inList;
      const pattern = caseVariants(value).map(
        (points) => `[${points.map((point) => `\\U${point.toString(16).padStart(8, "0")}`).join("")}]`,
      );
      return ifType("string", sql`${text} ~ ${pattern.join("")}`, inList);
    }
    case "withinLastDays":
    case "withinNextDays":
    case "olderThanDays":
      return sql`false`;
    default:
      if (typeof value === "number") return ifType("number", comparisonSql(sql`(${actual})::numeric`, op, value));
      return typeof value === "string" ? ifType("string", sql`${text} ${raw(OPERATORS[op])} ${value}`) : sql`false`;
  }
}
