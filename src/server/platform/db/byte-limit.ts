import { Prisma } from "./generated/client";

/** Roughly how many bytes of rows one slice loads. */
export const SLICE_BYTES = 6_000_000;
/** Measuring a compressed value means unpacking it, so assume a ratio. The best that Postgres reaches is about 90. */
const COMPRESSION = 40;

/**
 * SQL for the first of `rows` that fit in a slice, and at least one. `columns` are those that can be large, and `order`
 * is the order of `rows`, if they have one.
 */
export function withinSliceBytes(rows: Prisma.Sql, columns: string[], order = ""): Prisma.Sql {
  const size = columns
    .map(
      (name) =>
        `coalesce(pg_column_size("${name}") * CASE WHEN pg_column_compression("${name}") IS NULL THEN 1::bigint ELSE ${COMPRESSION} END, 0)`,
    )
    .join(" + ");
  const before = `coalesce(sum(${size}) OVER (${order && `ORDER BY ${order}`} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0)`;
  return Prisma.sql`
    SELECT * FROM (SELECT *, ${Prisma.raw(before)} < ${SLICE_BYTES} AS fits FROM (${rows}) given) sized WHERE fits`;
}
