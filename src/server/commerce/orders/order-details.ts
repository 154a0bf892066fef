import { z } from "zod";
import type { OrderDetails } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";

const MAX_CODES = 50;

// An order is never refused over a detail: one that cannot be read is left out.
const word = z.union([z.string().trim().min(1).max(200), z.number().transform(String)]);
const letters = (count: number): z.ZodType<string> =>
  z
    .string()
    .trim()
    .toUpperCase()
    .regex(new RegExp(`^[A-Z]{${count}}$`));
/** Stores take a code in any letter case, and WooCommerce reports it in small letters, while rules compare exactly. */
const code = word.transform((text) => text.toUpperCase());
const codes = z.union([z.array(code).transform((all) => all.slice(0, MAX_CODES)), code.transform((one) => [one])]);

/** Each detail's schema, and its names among an event's properties. */
const DETAILS: { [Key in keyof Required<OrderDetails>]: [z.ZodType<OrderDetails[Key]>, ...string[]] } = {
  number: [word, "order_number"],
  status: [word, "status"],
  fulfilment: [z.enum(["unfulfilled", "fulfilled", "delivered"]), "fulfilment"],
  source: [word, "source", "affiliation"],
  discountCodes: [codes, "discount_codes", "coupon"],
  country: [letters(2), "country"],
  paidCurrency: [letters(3), "paid_currency"],
  paidTotal: [z.number().min(0).max(1e12), "paid_total"],
};
const ENTRIES = Object.entries(DETAILS);

export function readOrderDetails(properties: JsonObject): OrderDetails {
  const details: JsonObject = {};
  for (const [key, [schema, name = "", otherName = name]] of ENTRIES) {
    const given = properties[name] ?? properties[otherName];
    const value = given === undefined ? undefined : schema.safeParse(given).data;
    if (value !== undefined) details[key] = value;
  }
  return details;
}
