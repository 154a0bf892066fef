import { quoteValue } from "@/flow/format-text";
import type { JsonObject } from "@/flow/json";
import { isTimeZone } from "@/flow/time";
import { toPhoneNumber } from "@/server/audience";
import { firstValue, isRoundedId, readId, readTags, readYesOrNo } from "./cell-values";
import { readConsent, type RowConsent } from "./consent/read-consent";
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
  consent: RowConsent;
  notes: string[];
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
  const consent = readConsent(plan, row);
  if (consent instanceof RowProblem) return consent;
  const notes: string[] = [];
  const attributes = new Map<string, string | number | boolean>();
  const tags = plan.options.tag ? [plan.options.tag] : [];
  for (const column of plan.columns) {
    const text = row.cells[column.index];
    if (text && column.target === "tags") tags.push(...readTags(text));
    if (text && column.isAttribute) attributes.set(column.key, attributeValue(plan, column, text));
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
    // A yes to SMS is for the row's number, and not for another that the contact may have.
    consent: consent.sms === "subscribed" && !phone ? { ...consent, sms: undefined } : consent,
    notes,
  };
}
