import { z } from "zod";
import { formatMoney } from "@/flow/money";
import { amount, currency, id, text } from "../payload";
import type { ParsedDelivery, StoreDelivery } from "../store";
import { type Answer, askStripe } from "./ask-stripe";
import { fromStripeUnits } from "./stripe-money";

const chargeSchema = z.object({ id, payment_intent: text, invoice: text, amount_refunded: amount, currency });
const paymentsSchema = z.object({ data: z.array(z.object({ invoice: z.object({ id, billing_reason: text }) })) });

/**
 * A subscription's orders go by their invoices, which a charge does not name from 2025-03-31.basil on. A single purchase
 * can have an invoice too, but goes by its payment.
 */
function findSubscriptionInvoice(
  delivery: StoreDelivery,
  payment: string,
  at: Date,
): Promise<Answer<string | undefined>> {
  const query = new URLSearchParams({
    "payment[type]": "payment_intent",
    "payment[payment_intent]": payment,
    "expand[]": "data.invoice",
  });
  return askStripe(
    delivery,
    { at, waiting: `The order that payment ${payment} was for is not known yet` },
    async (get) => {
      const { data } = await get(`/v1/invoice_payments?${query.toString()}`, paymentsSchema);
      return data.find(({ invoice }) => invoice.billing_reason?.startsWith("subscription"))?.invoice.id;
    },
  );
}

async function findOrder(delivery: StoreDelivery, charge: z.infer<typeof chargeSchema>, at: Date) {
  const { invoice, payment_intent: payment } = charge;
  if (invoice && (await delivery.isKnownOrder(invoice))) return { orderId: invoice };
  if (!payment || (await delivery.isKnownOrder(payment))) return { orderId: payment ?? charge.id };
  const { value, problem } = await findSubscriptionInvoice(delivery, payment, at);
  return { orderId: value ?? payment, problem };
}

export async function readRefund(delivery: StoreDelivery, object: unknown, at: Date): Promise<ParsedDelivery> {
  const charge = chargeSchema.parse(object);
  const { orderId, problem } = await findOrder(delivery, charge, at);
  const refunded = fromStripeUnits(charge.amount_refunded, charge.currency);
  const what = `${formatMoney(refunded, charge.currency)} of order ${orderId} has been refunded.`;
  return {
    summary: problem ? `${what} If it is a subscription's, it cannot be matched: ${problem}.` : what,
    refunds: [{ orderId, key: `up-to-${refunded}`, amount: refunded, cumulative: true, at: at.toISOString() }],
  };
}
