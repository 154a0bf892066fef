import { type JsonObject, storable } from "@/flow/json";
import { Prisma } from "./generated/client";
import type { Tx } from "./raw-queries";

const UNSTORABLE_ESCAPE = /\\u(0000|d[89a-f])/;

export function toJsonText(value: unknown): string {
  const text = JSON.stringify(value);
  return UNSTORABLE_ESCAPE.test(text) ? JSON.stringify(storable(value)) : text;
}

/** JSON data for a Prisma `Json` column. */
export function asJson(value: unknown): Prisma.InputJsonValue {
  return JSON.parse(toJsonText(value)) as Prisma.InputJsonValue;
}

function pickColumns(columns: string[], row: JsonObject): JsonObject {
  const picked: JsonObject = {};
  for (const column of columns) picked[column] = row[column];
  return picked;
}

/**
 * SQL for the rows as a set of the table's row type, in two parameters. A value that all rows share is sent only once.
 */
export function recordset(table: string, given: readonly object[]): Prisma.Sql {
  const rows = given as JsonObject[];
  const [first = {}] = rows;
  const shared = Object.keys(first).filter((column) => rows.every((row) => row[column] === first[column]));
  const varying = Object.keys(first).filter((column) => !shared.includes(column));
  return Prisma.sql`jsonb_populate_recordset(
    jsonb_populate_record(NULL::${Prisma.raw(table)}, ${toJsonText(pickColumns(shared, first))}::jsonb),
    ${toJsonText(rows.map((row) => pickColumns(varying, row)))}::jsonb)`;
}

const quotedColumns = (row: object): string[] => Object.keys(row).map((column) => `"${column}"`);

/** SQL that inserts the rows in order. The first row's keys name the columns, and come from code, never from data. */
export function insertStatement(table: string, rows: readonly object[]): Prisma.Sql {
  const columns = Prisma.raw(quotedColumns(rows[0] ?? {}).join(", "));
  return Prisma.sql`INSERT INTO ${Prisma.raw(table)} (${columns}) SELECT ${columns} FROM ${recordset(table, rows)}`;
}

export async function insertRows(tx: Tx, table: string, rows: readonly object[], onConflict = ""): Promise<number> {
  return rows.length === 0 ? 0 : tx.$executeRaw`${insertStatement(table, rows)} ${Prisma.raw(onConflict)}`;
}

/** Updates in one statement, by id. The first row's other keys name the columns. */
export async function updateRows<Row extends { id: string }>(
  tx: Tx,
  table: string,
  rows: readonly Row[],
): Promise<void> {
  if (!rows[0]) return;
  const changes = quotedColumns(rows[0])
    .filter((column) => column !== '"id"')
    .map((column) => `${column} = given.${column}`);
  await tx.$executeRaw`
    UPDATE ${Prisma.raw(table)} AS stored SET ${Prisma.raw(changes.join(", "))}
    FROM ${recordset(table, rows)} AS given
    WHERE stored.id = given.id AND stored.id = ANY(${rows.map((row) => row.id)}::uuid[])`;
}
