import { z } from "zod";
import { pairsAt } from "../../custom-values";
import { amount, currency, listOf, text } from "../../payload";
import type { Buyer, CustomValue, Line } from "../../snapshots";
import { numericIdOf, toCustomerId } from "../ids";

const person = z.object({ first_name: text, last_name: text });
const address = person.extend({ country_code: text }).nullish().catch(null);
const money = z.object({ amount, currency_code: text });

/** An amount in the shop's currency and in the buyer's. */
export const moneySet = z.object({ shop_money: money, presentment_money: money }).nullish().catch(null);

export const lineSchema = z.object({
  id: text,
  product_id: text,
  variant_id: text,
  sku: text,
  title: text,
  variant_title: text,
  vendor: text,
  price: amount.nullish(),
  quantity: amount.default(1),
  current_quantity: amount.nullish(),
});

/** What orders and checkouts have in common. */
export const basketSchema = z.object({
  email: text,
  contact_email: text,
  phone: text,
  customer: person.extend({ id: text, admin_graphql_api_id: text, email: text, phone: text }).nullish(),
  billing_address: address,
  shipping_address: address,
  buyer_accepts_marketing: z.boolean().nullish(),
  currency,
  total_price: amount,
  created_at: text,
  updated_at: text,
  line_items: listOf(lineSchema),
});

export function buyerOf({ customer, billing_address: billing, ...basket }: z.infer<typeof basketSchema>): Buyer {
  const shopifyId = numericIdOf(customer?.admin_graphql_api_id) ?? customer?.id;
  return {
    customerId: shopifyId && toCustomerId(shopifyId),
    email: basket.email ?? basket.contact_email ?? customer?.email,
    firstName: customer?.first_name ?? billing?.first_name,
    lastName: customer?.last_name ?? billing?.last_name,
    phone: customer?.phone ?? basket.phone,
    country: billing?.country_code ?? basket.shipping_address?.country_code,
    acceptsMarketing: basket.buyer_accepts_marketing,
  };
}

export const toLine = (line: z.infer<typeof lineSchema>, quantity = line.quantity): Line => ({
  product_id: line.product_id,
  variant_id: line.variant_id,
  sku: line.sku,
  name: line.title,
  variant: line.variant_title,
  brand: line.vendor,
  price: line.price ?? undefined,
  quantity,
});

export const customValuesOf = (body: unknown): CustomValue[] => [
  ...pairsAt(body, "customer.metafields", "key"),
  ...pairsAt(body, "metafields", "key"),
  ...pairsAt(body, "note_attributes", "name"),
];
