import { toEmailAddress } from "@/flow/email-address";
import { quoteValue } from "@/flow/format-text";
import { firstValue, isNobody, isRoundedId, readCustomerId } from "./cell-values";
import { cellOf, type ImportPlan } from "./import-plan";
import { type FileRow, RowProblem } from "./import-state";
import { answerTo, CUSTOMER_CHOICES, valueKey } from "./questions/answers";
import type { ColumnTarget } from "./targets";

const MAX_LENGTH = 200;
/** What staff type to get past a required field, and what WooCommerce leaves of an erased customer. */
const NOBODYS_ADDRESS = /^(no[._-]?e?mail|none|null|unknown)@|^deleted@site\.invalid$/;
/** Null and Nan are names. */
const NO_NAME = /^(#?[Nn]\/[Aa]|NULL|null|NaN|undefined|\\N|-+)$/;

export interface Customer {
  userId?: string;
  email?: string;
  firstName?: string;
  lastName?: string;
}

export function idProblem(what: string, id: string): RowProblem | undefined {
  if (id.length > MAX_LENGTH) return new RowProblem(`The ${what} is longer than ${MAX_LENGTH} characters`);
  return isRoundedId(id) ? new RowProblem(`A spreadsheet has rounded the ${what}`, quoteValue(id)) : undefined;
}

/** Splits "Ada King Lovelace" or "Lovelace, Ada King" into first and last name. */
function splitName(name: string): (string | undefined)[] {
  const [last, first] = name.split(/, */);
  if (first && !/^(jr|sr|inc|ltd|llc)\.?$/i.test(first)) return [first, last];
  const space = name.indexOf(" ");
  return space < 0 ? [name] : [name.slice(0, space), name.slice(space + 1)];
}

/** The row's address, from the first column that has one. `text` is what stands there. */
export function addressOf(plan: ImportPlan, row: FileRow): { email?: string; text?: string } {
  const others = plan.columns.flatMap(({ target, index }) => (target === "otherEmail" ? (row.cells[index] ?? "") : []));
  for (const text of [cellOf(plan, row, "email"), ...others].map(firstValue)) {
    const email = toEmailAddress(/^[^<>@]*<([^<>]+)>$/.exec(text)?.[1] ?? text.replace(/^mailto:/i, ""));
    if (email ? !NOBODYS_ADDRESS.test(email) : text && !isNobody(text)) return { email, text };
  }
  return {};
}

function userIdOf(plan: ImportPlan, row: FileRow): string {
  const column = plan.columns[plan.indexOf.externalId ?? -1];
  const id = readCustomerId(cellOf(plan, row, "externalId"));
  const answer = column && plan.options.answers && answerTo(plan.options, valueKey(column, id), CUSTOMER_CHOICES);
  return answer === "nobody" ? "" : id;
}

export function readCustomer(plan: ImportPlan, row: FileRow): Customer | RowProblem {
  const { email, text } = addressOf(plan, row);
  if (text && !email) return new RowProblem("The email address is not valid", quoteValue(text));
  const userId = userIdOf(plan, row);

  const nameIn = (target: ColumnTarget): string => cellOf(plan, row, target).replace(NO_NAME, "");
  const given = [nameIn("firstName"), nameIn("lastName")];
  const whole = nameIn("fullName");
  const names = given[0] ? given : given[1] ? [whole.replace(given[1], "").trim(), given[1]] : splitName(whole);
  if (names.some((name) => name && name.length > MAX_LENGTH))
    return new RowProblem(`The name is longer than ${MAX_LENGTH} characters`);
  const [firstName, lastName] = names.map((name) => name || undefined);
  return idProblem("customer id", userId) ?? { userId: userId || undefined, email, firstName, lastName };
}
