import type { OrderDetails } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";
import { blankComparison, FieldComparison, type ValueType } from "./kinds/field-comparison";
import type { TestProps } from "./property-tests";

export interface KnownField {
  label: string;
  type?: ValueType;
  options?: Record<string, string>;
  /** An example of a value. */
  placeholder?: string;
  /** Puts what is typed in the form in which it is stored, since rules compare text exactly. */
  normalise?: (text: string) => string;
}

const upper = (text: string) => text.toUpperCase();

export const ORDER_DETAILS = {
  source: { label: "Source", placeholder: "Such as web or pos" },
  discountCodes: { label: "Discount codes", type: "list", placeholder: "Such as WELCOME10", normalise: upper },
  country: { label: "Country", placeholder: "Such as GB", normalise: upper },
  paidCurrency: { label: "Currency paid in", placeholder: "Such as EUR", normalise: upper },
  status: { label: "Status in the store", placeholder: "Such as completed" },
  fulfilment: {
    label: "Fulfilment",
    options: { unfulfilled: "Not sent yet", fulfilled: "Sent", delivered: "Delivered" },
  },
} satisfies Partial<Record<keyof OrderDetails, KnownField>>;

export const labelsOf = (fields: Record<string, KnownField>): Record<string, string> =>
  Object.fromEntries(Object.entries(fields).map(([name, { label }]) => [name, label]));

export const blankTestOf = (field: KnownField | undefined): JsonObject => blankComparison(field?.type ?? "text");

/** A rule written by API may name a field that the editor does not know. It can then have any type. */
export function KnownComparison({ field, ...test }: TestProps & { field: KnownField | undefined }) {
  const { type = "text", options, placeholder, normalise } = field ?? {};
  return <FieldComparison {...test} {...{ type, options, placeholder, normalise }} anyType={!field} />;
}
