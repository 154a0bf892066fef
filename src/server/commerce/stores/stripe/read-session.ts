import { z } from "zod";
import { toEmailAddress } from "@/flow/email-address";
import { formatMoney } from "@/flow/money";
import { amount, currency, id, listOf, text } from "../payload";
import type { OrderSnapshot } from "../snapshots";
import { ignored, type ParsedDelivery, type StoreDelivery } from "../store";
import { askStripe } from "./ask-stripe";
import { addressSchema, buyerOf, customValuesOf } from "./stripe-buyer";
import { fetchLines, toLine } from "./stripe-lines";
import { fromStripeUnits } from "./stripe-money";

const promotionSchema = z.object({ code: z.string() });

const sessionSchema = z.object({
  id,
  amount_total: amount,
  currency,
  payment_status: text,
  payment_intent: text,
  payment_link: text,
  invoice: text,
  customer: text,
  customer_email: text,
  customer_details: z.object({ email: text, name: text, phone: text, address: addressSchema }).nullish(),
  consent: z.object({ promotions: text }).nullish(),
  after_expiration: z.object({ recovery: z.object({ url: text }).nullish() }).nullish(),
  recovered_from: text,
  presentment_details: z.object({ presentment_amount: amount, presentment_currency: currency }).nullish(),
  discounts: listOf(z.object({ promotion_code: z.union([z.string(), promotionSchema]).nullish() })),
});

type Session = z.infer<typeof sessionSchema>;

function basketOf({ customer, customer_details: details, ...session }: Session, at: Date) {
  const buyer = buyerOf(customer, { ...details, email: details?.email ?? session.customer_email });
  return {
    buyer: { ...buyer, acceptsMarketing: session.consent?.promotions === "opt_in" },
    changedAt: at.toISOString(),
    total: fromStripeUnits(session.amount_total, session.currency),
    currency: session.currency,
  };
}

async function fetchProducts(delivery: StoreDelivery, session: Session, at: Date, what: string) {
  const path = `/v1/checkout/sessions/${encodeURIComponent(session.id)}/line_items`;
  const waiting = `${what} Its lines are not here yet`;
  const { value, problem } = await askStripe(delivery, { at, waiting }, (get) => fetchLines(get, path));
  return {
    products: value?.map((line) => toLine(line, session.currency)),
    summary: problem ? `${what} It has no lines: ${problem}.` : what,
  };
}

/** A session names a promotion code only by its id. */
async function fetchCodes(delivery: StoreDelivery, session: Session, at: Date, what: string) {
  const promotions = session.discounts.flatMap(({ promotion_code: promotion }) => promotion ?? []);
  const given = promotions.flatMap((promotion) => (typeof promotion === "string" ? [] : promotion.code));
  const ids = promotions.filter((promotion) => typeof promotion === "string");
  if (ids.length === 0) return given;
  const { value } = await askStripe(delivery, { at, waiting: `${what} Its discount code is not here yet` }, (get) =>
    Promise.all(ids.map((one) => get(`/v1/promotion_codes/${encodeURIComponent(one)}`, promotionSchema))),
  );
  return value && [...given, ...value.map(({ code }) => code)];
}

export async function readExpiredSession(delivery: StoreDelivery, object: unknown, at: Date): Promise<ParsedDelivery> {
  const session = sessionSchema.parse(object);
  const basket = { ...basketOf(session, at), customValues: customValuesOf(object) };
  const what = `A checkout for ${formatMoney(basket.total, basket.currency)}`;
  if (!toEmailAddress(basket.buyer.email)) return ignored(`${what} has no email address to remind.`);
  const { products = [], summary } = await fetchProducts(delivery, session, at, `${what}.`);
  const url = session.after_expiration?.recovery?.url;
  return { summary, checkouts: [{ ...basket, id: session.recovered_from ?? session.id, products, url }] };
}

export async function readSession(delivery: StoreDelivery, object: unknown, at: Date): Promise<ParsedDelivery> {
  const session = sessionSchema.parse(object);
  const { payment_status: status = "no status", presentment_details: shown } = session;
  // Refunds refer to the payment or invoice, never the session, so prefer those as the order id.
  const orderId = session.payment_intent ?? session.invoice ?? session.id;
  const isPaid = status === "paid" || status === "no_payment_required";
  if (!isPaid && !session.recovered_from) {
    const state = status.slice(0, 40).replaceAll("_", " ");
    return ignored(`Order ${orderId} is not paid (${state}), so it starts no purchase flow until it is.`);
  }

  const time = at.toISOString();
  const hasFailed = delivery.topic === "checkout.session.async_payment_failed";
  const order: OrderSnapshot = {
    ...basketOf(session, at),
    id: orderId,
    checkoutId: session.recovered_from ?? session.id,
    status,
    stages: { placed: time, ...(isPaid && { paid: time }), ...(hasFailed && { cancelled: time }) },
    source: session.payment_link ? "payment-link" : "checkout",
    customValues: customValuesOf(object),
    ...(shown && {
      paid: {
        total: fromStripeUnits(shown.presentment_amount, shown.presentment_currency),
        currency: shown.presentment_currency,
      },
    }),
  };
  const what = `Order ${orderId} for ${formatMoney(order.total, order.currency)}.`;
  const hasBuyer = order.buyer.customerId ?? toEmailAddress(order.buyer.email);
  if (!hasBuyer || (await delivery.isKnownOrder(orderId))) return { summary: what, orders: [order] };
  const { products, summary } = await fetchProducts(delivery, session, at, what);
  return { summary, orders: [{ ...order, products, discountCodes: await fetchCodes(delivery, session, at, what) }] };
}
