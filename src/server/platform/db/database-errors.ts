import pg from "pg";
import { readPath } from "@/flow/json";
import { AlteredValue } from "../vault/vault-error";

/** The Postgres SQLSTATE code of a `pg` or Prisma error. */
export function sqlStateOf(error: unknown): string | undefined {
  if (error instanceof pg.DatabaseError) return error.code;
  const code = readPath(error, "meta.driverAdapterError.cause.originalCode") ?? readPath(error, "cause.originalCode");
  return typeof code === "string" ? code : undefined;
}

/** Thrown when another transaction changed what this one had read. `inTenant` starts it again. */
export class WriteConflict extends Error {}

/** True if the transaction lost a race, so that trying it again can succeed. */
export function isConflict(error: unknown): boolean {
  return error instanceof WriteConflict || sqlStateOf(error) === "40P01";
}

export function isLockTimeout(error: unknown): boolean {
  return sqlStateOf(error) === "55P03";
}

/** True if the data itself caused the error, so retrying the same rows cannot help. */
export function isBadData(error: unknown): boolean {
  return error instanceof AlteredValue || /^(22|23|54)/.test(sqlStateOf(error) ?? "");
}
