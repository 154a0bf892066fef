import { z } from "zod";
import { amount, id, listOf, text } from "../../payload";
import { basketSchema, lineSchema, moneySet } from "./basket";
import { refundSchema } from "./read-refund";

export const orderSchema = basketSchema.extend({
  id,
  admin_graphql_api_id: text,
  name: text,
  test: z.boolean().nullish(),
  financial_status: text,
  fulfillment_status: text,
  checkout_token: text,
  source_name: text,
  processed_at: text,
  cancelled_at: text,
  total_price_set: moneySet,
  current_total_price: amount.nullish(),
  current_total_price_set: moneySet,
  total_outstanding: amount.nullish(),
  discount_codes: listOf(z.object({ code: text })),
  fulfillments: listOf(z.object({ status: text, shipment_status: text, created_at: text, updated_at: text })),
  refunds: z.array(refundSchema).nullish(),
  // An export gives lines in any order, and another order would look like an edit.
  line_items: listOf(lineSchema).transform((lines) => lines.toSorted((a, b) => Number(a.id) - Number(b.id) || 0)),
});

export type Order = z.infer<typeof orderSchema>;
