import { z } from "zod";
import { amount, currency, id, listOf, sum, text } from "../payload";
import type { Line } from "../snapshots";
import { country, decodedText, optionalId, type ShopIds, utc } from "./fields";

/** Plugins keep values of any shape here. */
const metaData = listOf(z.object({ key: text, value: z.unknown().optional(), display_value: z.unknown().optional() }));

export const lineSchema = z.object({
  product_id: optionalId,
  variation_id: optionalId,
  sku: text,
  name: decodedText,
  price: amount.optional(),
  quantity: amount.default(1),
  subtotal: amount.optional().catch(undefined),
  meta_data: metaData.catch([]),
});

export const orderSchema = z.object({
  id,
  number: text,
  order_key: text,
  status: z.string(),
  version: text,
  created_via: text,
  payment_method: text,
  payment_url: text,
  currency,
  total: amount,
  customer_id: optionalId,
  date_created_gmt: utc,
  date_modified_gmt: utc,
  date_paid_gmt: utc,
  date_completed_gmt: utc,
  billing: z.object({ email: text, first_name: decodedText, last_name: decodedText, phone: text, country }).nullish(),
  line_items: listOf(lineSchema),
  coupon_lines: listOf(z.object({ code: decodedText })),
  refunds: listOf(z.object({ id: text, total: amount })),
  meta_data: metaData.catch([]),
});

export type Order = z.infer<typeof orderSchema>;
export type OrderLine = z.infer<typeof lineSchema>;

/** What the buyer chose of a variation. A key that starts with an underscore is a plugin's own. */
export function optionsOf({ variation_id, meta_data }: OrderLine): { key: string; value: string; label: string }[] {
  if (!variation_id) return [];
  return meta_data.flatMap(({ key, value, display_value: shown }) =>
    key && !key.startsWith("_") && typeof value === "string"
      ? { key, value, label: (typeof shown === "string" && decodedText.parse(shown)) || value }
      : [],
  );
}

/** A refund's lines have negative quantities and subtotals, which come out positive. */
export function toLine(line: OrderLine, ids: ShopIds): Line {
  const { product_id, variation_id = product_id, sku, name, price, quantity, subtotal } = line;
  const labels = optionsOf(line).map(({ label }) => label);
  return {
    product_id,
    variant_id: variation_id && ids.prefixed(variation_id),
    sku,
    name,
    variant: labels.join(", ").slice(0, 200) || undefined,
    price,
    list_price: subtotal === undefined || quantity === 0 ? undefined : sum([subtotal / quantity]),
    quantity: Math.abs(quantity),
  };
}
