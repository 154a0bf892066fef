import { z } from "zod";
import { formatMoney } from "@/flow/money";
import { amount, currency, id, text } from "../payload";
import type { OrderSnapshot } from "../snapshots";
import { ignored, type ParsedDelivery, type StoreDelivery } from "../store";
import { askStripe } from "./ask-stripe";
import { addressSchema, buyerOf } from "./stripe-buyer";
import { fetchLines, linesSchema, toLine, withPrices } from "./stripe-lines";
import { fromStripeUnits } from "./stripe-money";

const reasonSchema = z.object({ billing_reason: text });

const invoiceSchema = z.object({
  id,
  number: text,
  total: amount,
  currency,
  customer: text,
  customer_email: text,
  customer_name: text,
  customer_phone: text,
  customer_address: addressSchema,
  status_transitions: z.object({ paid_at: z.number().min(0).max(1e11).nullish() }).nullish(),
  lines: linesSchema,
});

export async function readInvoice(delivery: StoreDelivery, object: unknown, at: Date): Promise<ParsedDelivery> {
  const { billing_reason: reason } = reasonSchema.parse(object);
  if (reason === "subscription_create")
    return ignored("This is a subscription's first invoice, which is recorded from its checkout.");
  if (reason !== "subscription_cycle") return ignored("This invoice does not renew a subscription.");

  const { lines, ...invoice } = invoiceSchema.parse(object);
  const paidAt = invoice.status_transitions?.paid_at;
  const time = (paidAt ? new Date(paidAt * 1_000) : at).toISOString();
  const order: OrderSnapshot = {
    id: invoice.id,
    number: invoice.number,
    changedAt: time,
    status: "paid",
    stages: { placed: time, paid: time },
    buyer: buyerOf(invoice.customer, {
      email: invoice.customer_email,
      name: invoice.customer_name,
      phone: invoice.customer_phone,
      address: invoice.customer_address,
    }),
    total: fromStripeUnits(Math.max(invoice.total, 0), invoice.currency),
    currency: invoice.currency,
    source: "subscription",
  };
  const what = `Renewal ${invoice.number ?? invoice.id} for ${formatMoney(order.total, order.currency)}.`;
  if (await delivery.isKnownOrder(order.id)) return { summary: what, orders: [order] };

  let all = lines.data;
  const { value, problem } = await askStripe(
    delivery,
    { at, waiting: `${what} Its lines are not here yet` },
    async (get) => {
      if (lines.has_more) all = await fetchLines(get, `/v1/invoices/${encodeURIComponent(invoice.id)}/lines`);
      return withPrices(get, all);
    },
  );
  const isIncomplete = problem && (lines.has_more || all.some((line) => !line.price));
  return {
    summary: isIncomplete ? `${what} Some of its lines or SKUs may be missing: ${problem}.` : what,
    orders: [{ ...order, products: (value ?? all).map((line) => toLine(line, order.currency)) }],
  };
}
