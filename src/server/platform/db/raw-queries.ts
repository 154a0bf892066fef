import pg from "pg";
import type { RunQuery } from "./connection-pool";
import { Prisma } from "./generated/client";

export type Tx = Prisma.TransactionClient;

/** The types that pg would otherwise parse differently from Prisma. */
const PARSERS: Record<number, (text: string) => unknown> = {
  [pg.types.builtins.INT8]: BigInt,
  [pg.types.builtins.NUMERIC]: Number,
  [pg.types.builtins.DATE]: (text) => new Date(text),
  [pg.types.builtins.TIMESTAMP]: (text) => new Date(`${text.replace(" ", "T")}Z`),
};
const types = { getTypeParser: (oid: number) => PARSERS[oid] ?? pg.types.getTypeParser(oid) } as pg.CustomTypesConfig;

const toParameter = (value: unknown): unknown =>
  value instanceof Date ? value.toISOString() : Array.isArray(value) ? value.map(toParameter) : value;

type RawQuery = TemplateStringsArray | Prisma.Sql;

/**
 * The same client or transaction, with `$queryRaw` and `$executeRaw` sent straight through pg. Prisma copies a raw query's
 * parameters and rows several times, which on a large set costs more than Postgres's own work.
 */
export function withDirectRawQueries<Client extends Tx>(prisma: Client, runQuery: RunQuery): Client {
  const run = (query: RawQuery, values: unknown[]): Promise<pg.QueryResult> => {
    const sql = Array.isArray(query) ? Prisma.sql(query, ...values) : (query as Prisma.Sql);
    return runQuery({ text: sql.text, values: sql.values.map(toParameter), types });
  };
  const direct = new Map<PropertyKey, (query: RawQuery, ...values: unknown[]) => Promise<unknown>>([
    ["$queryRaw" satisfies keyof Tx, async (query, ...values) => (await run(query, values)).rows],
    ["$executeRaw" satisfies keyof Tx, async (query, ...values) => (await run(query, values)).rowCount ?? 0],
  ]);
  return new Proxy(prisma, { get: (target, key) => direct.get(key) ?? Reflect.get(target, key) });
}
