import { quoteValue } from "@/flow/format-text";
import type { JsonObject } from "@/flow/json";
import { isTimeZone } from "@/flow/time";
import { toPhoneNumber } from "@/server/audience";
import { firstValue, isPlaceholder, isRoundedId, readConsent, readId, readTags, readYesOrNo } from "./cell-values";
import { cellOf, type ImportColumn, type ImportPlan, shapeProblem } from "./import-plan";
import { type FileRow, RowProblem } from "./import-state";
import { type Customer, readCustomer } from "./read-customer";
import { readDay } from "./read-date";
import { readNumber } from "./read-number";

const MAX_TAG_LENGTH = 100;

export interface ContactRow extends Customer {
  phone?: string;
  timezone?: string;
  tags: string[];
  attributes: JsonObject;
  consent?: "subscribed" | "unsubscribed";
  notes: string[];
}

/** Any opt-out in the row wins. An unrecognised consent value counts as an opt-out, to be safe. */
function consentOf(
  { columns, source, options }: ImportPlan,
  { cells }: FileRow,
  notes: string[],
): ContactRow["consent"] {
  const consents = columns.map(({ target, index, name, header }) => {
    const text = cells[index] ?? "";
    // Mailchimp's unsubscribed and cleaned exports differ from its subscribed export only by having these columns.
    if (name === "unsubtime" || name === "cleantime") return "unsubscribed";
    if (text === "" || isPlaceholder(text)) return undefined;
    if (target === "suppression" || target === "optOut")
      return text === "[]" || readYesOrNo(text) === false ? undefined : "unsubscribed";
    if (target !== "consent") return undefined;
    const consent = readConsent(text);
    if (!consent)
      notes.push(`${quoteValue(text)} under ${quoteValue(header)} is not yes or no, so it counts as unsubscribed.`);
    return consent ?? "unsubscribed";
  });
  if (consents.includes("unsubscribed")) return "unsubscribed";
  if (consents.includes("subscribed")) return "subscribed";
  if (consents.includes("unknown")) return undefined;
  const optedIn =
    source === "Mailchimp" && columns.some(({ name, index }) => /^(optin|confirm)time$/.test(name) && cells[index]);
  return options.consent ?? (optedIn ? "subscribed" : undefined);
}

/** A value that is invalid for its field is returned unchanged; `ContactWriter` then drops it with a note. */
function attributeValue(
  { options, now, tenant }: ImportPlan,
  { type }: ImportColumn,
  text: string,
): string | number | boolean {
  if (type === "number") return readNumber(text, options.decimal) ?? text;
  if (type === "date") return readDay(text, { order: options.dateOrder, now, timezone: tenant.timezone }) ?? text;
  return type === "boolean" ? (readYesOrNo(text) ?? text) : text;
}

export function readContact(plan: ImportPlan, row: FileRow): ContactRow | RowProblem {
  const customer = shapeProblem(plan, row) ?? readCustomer(plan, row);
  if (customer instanceof RowProblem) return customer;
  const notes: string[] = [];
  const attributes = new Map<string, string | number | boolean>();
  const tags = plan.options.tag ? [plan.options.tag] : [];
  for (const column of plan.columns) {
    const text = row.cells[column.index];
    if (text && column.target === "tags") tags.push(...readTags(text));
    if (text && column.target === "attribute") attributes.set(column.key, attributeValue(plan, column, text));
  }

  const number = readId(firstValue(cellOf(plan, row, "phone")));
  const phone = number && !isRoundedId(number) ? toPhoneNumber(number, plan.tenant.country) : undefined;
  if (!customer.email && !customer.userId && !phone)
    return new RowProblem("The row has no email address, customer id or valid phone number");
  if (number && !phone) {
    attributes.set("phone_as_written", number);
    notes.push(`${quoteValue(number)} is not a phone number with its country code, and was kept as phone_as_written.`);
  }
  const zone = cellOf(plan, row, "timezone");
  const timezone = zone && isTimeZone(zone) ? zone : undefined;
  if (zone && !timezone) notes.push(`${quoteValue(zone)} is not a time zone, and was left out.`);
  if (tags.some((tag) => tag.length > MAX_TAG_LENGTH))
    notes.push(`A tag of over ${MAX_TAG_LENGTH} characters was left out.`);

  return {
    ...customer,
    phone,
    timezone,
    tags: tags.filter((tag) => tag.length <= MAX_TAG_LENGTH),
    attributes: Object.fromEntries(attributes),
    consent: consentOf(plan, row, notes),
    notes,
  };
}
