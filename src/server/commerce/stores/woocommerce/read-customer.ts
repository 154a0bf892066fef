import { z } from "zod";
import { pairsAt } from "../custom-values";
import { id, text } from "../payload";
import type { CustomerSnapshot } from "../snapshots";
import { country, decodedText, type ShopIds, utc } from "./fields";

const person = { email: text, first_name: decodedText, last_name: decodedText };

export const customerSchema = z.object({
  id,
  ...person,
  role: text,
  date_created_gmt: utc,
  date_modified_gmt: utc,
  billing: z.object({ ...person, phone: text, country }).nullish(),
  meta_data: z.unknown().optional(),
});

export type Customer = z.infer<typeof customerSchema>;

/** WooCommerce keeps no marketing consent. */
export function readCustomer(customer: Customer, ids: ShopIds): CustomerSnapshot {
  // The billing details are the last order's, which may have been placed in someone else's name.
  const billingEmail = customer.billing?.email?.toLowerCase();
  const billing = !billingEmail || billingEmail === customer.email?.toLowerCase() ? customer.billing : undefined;
  return {
    buyer: {
      customerId: ids.customer(customer.id),
      email: customer.email,
      firstName: customer.first_name ?? billing?.first_name,
      lastName: customer.last_name ?? billing?.last_name,
      phone: billing?.phone,
      country: billing?.country,
    },
    createdAt: customer.date_created_gmt,
    changedAt: customer.date_modified_gmt ?? customer.date_created_gmt,
    customValues: pairsAt(customer, "meta_data", "key"),
  };
}
