import pg from "pg";
import { readPath } from "@/flow/json";
import { AlteredValue } from "../vault/vault-error";

/** Postgres's five-character code, from wherever Prisma put it. */
export function sqlStateOf(error: unknown): string | undefined {
  if (error instanceof pg.DatabaseError) return error.code;
  const code = readPath(error, "meta.driverAdapterError.cause.originalCode") ?? readPath(error, "cause.originalCode");
  return typeof code === "string" ? code : undefined;
}

export function isDeadlock(error: unknown): boolean {
  return sqlStateOf(error) === "40P01";
}

/** The data itself is at fault, so trying the same rows again cannot help. */
export function isBadData(error: unknown): boolean {
  return error instanceof AlteredValue || /^(22|23|54)/.test(sqlStateOf(error) ?? "");
}
