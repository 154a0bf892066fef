import { formatMoney } from "@/flow/money";
import { currency, id, text } from "../../payload";
import type { CheckoutSnapshot } from "../../snapshots";
import type { ParsedDelivery } from "../../store";
import { basketSchema, buyerOf, customValuesOf, toLine } from "./basket";

const checkoutSchema = basketSchema.extend({
  token: id,
  completed_at: text,
  abandoned_checkout_url: text,
  presentment_currency: currency.nullish(),
});

export function readCheckout(body: unknown, triggeredAt?: string): ParsedDelivery {
  const checkout = checkoutSchema.parse(body);
  const snapshot: CheckoutSnapshot = {
    id: checkout.token,
    isCompleted: !!checkout.completed_at,
    changedAt: checkout.updated_at ?? triggeredAt,
    activeAt: checkout.updated_at ? undefined : checkout.created_at,
    buyer: buyerOf(checkout),
    total: checkout.total_price,
    currency: checkout.presentment_currency ?? checkout.currency,
    products: checkout.line_items.map((line) => toLine(line)),
    url: checkout.abandoned_checkout_url,
    customValues: customValuesOf(body),
  };
  return { summary: `A checkout for ${formatMoney(snapshot.total, snapshot.currency)}.`, checkouts: [snapshot] };
}
