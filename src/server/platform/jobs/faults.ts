import { ZodError } from "zod";
import { TenantBusy } from "../db/connection-shares";
import { isBadData, sqlStateOf, WriteConflict } from "../db/database-errors";
import { RequestError } from "../request-error";
import { AlteredValue, VaultError } from "../vault/vault-error";

/** The connection, a rollback, a lack of resources, a lock, a shutdown or the system: nothing to do with the rows. */
const PASSING_STATE = /^(08(?!P01)|25|40|53|55P03|57(?!014)|58)/;
const STATEMENT_TIMEOUT = "57014";

/**
 * True if the error may come from what a job was working on. False if it would have stopped any work, such as a lost
 * connection or an unreachable master key.
 */
export function isRowFault(error: unknown): boolean {
  const state = sqlStateOf(error);
  if (state) return !PASSING_STATE.test(state);
  if (error instanceof VaultError) return error instanceof AlteredValue;
  if (!(error instanceof Error) || "syscall" in error || error instanceof AggregateError) return false;
  // pg reports a lost connection as a plain Error.
  if (error.constructor === Error) return !/connection|timeout|transaction has ended/i.test(error.message);
  return !(error instanceof TenantBusy || error instanceof WriteConflict) && !error.name.startsWith("PrismaClient");
}

/** The cause as a sentence that quotes no data, since most errors' messages can. `refused` names the bad data. */
export function describeFault(error: unknown, refused?: string): string {
  if (error instanceof AlteredValue || error instanceof RequestError) return error.message;
  if (refused && isBadData(error)) return `The database refused ${refused}.`;
  const state = sqlStateOf(error);
  if (state === STATEMENT_TIMEOUT) return "The database took too long over it.";
  if (state) return `The database refused ${isBadData(error) ? "its values" : "it"} (error ${state}).`;
  if (error instanceof ZodError) return "What is stored for it cannot be read.";
  return `It caused an error in Millrace (${error instanceof Error ? error.name : typeof error}), which is in the log.`;
}
