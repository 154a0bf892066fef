import { z } from "zod";
import { amount, id, text } from "../payload";
import type { Line } from "../snapshots";
import type { GetFromStripe } from "./ask-stripe";
import { fromStripeUnits } from "./stripe-money";

const MAX_LINES = 1_000;

const lineSchema = z.object({
  id,
  description: text,
  quantity: amount.nullish(),
  /** A session's line has the first, and an invoice's the second. Both are before discounts. */
  amount_subtotal: amount.optional(),
  amount: amount.optional(),
  price: z.object({ product: text, lookup_key: text }).nullish(),
  /** An invoice's line has this in place of `price` from 2025-03-31.basil on. */
  pricing: z.object({ price_details: z.object({ price: text, product: text }).nullish() }).nullish(),
});

export const linesSchema = z.object({ has_more: z.boolean().optional(), data: z.array(lineSchema) });

export type StripeLine = z.infer<typeof lineSchema>;

export const toLine = (line: StripeLine, currency: string): Line => ({
  product_id: line.price?.product ?? line.pricing?.price_details?.product,
  sku: line.price?.lookup_key,
  name: line.description,
  quantity: line.quantity ?? 1,
  price: fromStripeUnits(line.amount_subtotal ?? line.amount ?? 0, currency) / (line.quantity || 1),
});

export async function fetchLines(get: GetFromStripe, path: string): Promise<StripeLine[]> {
  const lines: StripeLine[] = [];
  for (let after = ""; lines.length < MAX_LINES;) {
    const page = await get(`${path}?limit=100${after}`, linesSchema);
    lines.push(...page.data);
    const last = page.data.at(-1);
    if (!page.has_more || !last) break;
    after = `&starting_after=${encodeURIComponent(last.id)}`;
  }
  return lines;
}

/** Fetches the prices that lines name only by id, so that a renewal has the SKUs of the first order. */
export async function withPrices(get: GetFromStripe, lines: StripeLine[]): Promise<StripeLine[]> {
  const priceIdOf = (line: StripeLine): string | undefined => line.pricing?.price_details?.price;
  const prices = new Map<string | undefined, StripeLine["price"]>();
  for (const priceId of new Set(lines.flatMap((line) => (!line.price && priceIdOf(line)) || [])))
    prices.set(priceId, await get(`/v1/prices/${encodeURIComponent(priceId)}`, lineSchema.shape.price));
  return lines.map((line) => ({ ...line, price: line.price ?? prices.get(priceIdOf(line)) }));
}
