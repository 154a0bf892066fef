import { z } from "zod";
import { readKey } from "@/flow/json";
import { stripeSettings } from "@/server/tenancy";
import { stripeSignatureProblem } from "../signatures";
import { ignored, ignoredTestOrder, type Store, unusedTopic } from "../store";
import { readInvoice } from "./read-invoice";
import { readRefund } from "./read-refund";
import { readExpiredSession, readSession } from "./read-session";

const TOPICS = [
  { topic: "checkout.session.completed", label: "Checkout completed", read: readSession },
  { topic: "checkout.session.async_payment_succeeded", label: "Delayed payment", read: readSession },
  { topic: "checkout.session.async_payment_failed", label: "Delayed payment failed", read: readSession },
  { topic: "checkout.session.expired", label: "Checkout expired", read: readExpiredSession },
  { topic: "invoice.paid", label: "Renewal", read: readInvoice },
  { topic: "charge.refunded", label: "Refund", read: readRefund },
];

const eventSchema = z.object({
  created: z.number().min(0).max(1e11).optional(),
  livemode: z.boolean().optional(),
  data: z.object({ object: z.looseObject({}) }),
});

export const stripe: Store = {
  topics: TOPICS.map(({ topic, label }) => ({ topic, label })),
  guide: {
    open: "In Stripe, open Developers, Webhooks, and add a destination.",
    topics: "Select these events.",
    address: "Give it this endpoint URL.",
    secret: "Stripe then shows the endpoint's signing secret, which starts with whsec_. Enter it here.",
    apiKey:
      "Optional: enter a restricted key that can read Checkout Sessions, Invoices, Prices and Promotion Codes. " +
      "Without one, orders have a total but no products, and a subscription's refunds are not matched.",
    check: "Take a payment through Checkout or a payment link. It appears under Deliveries.",
    afterRefusals:
      "Stripe tries each event again for three days. Under Developers, Webhooks, check that the destination is enabled, " +
      "and resend the events that are older.",
  },
  signatureProblem: stripeSignatureProblem,
  topicOf: (_headers, body) => readKey(body, "type"),
  read(delivery) {
    const reader = TOPICS.find(({ topic }) => topic === delivery.topic);
    if (!reader) return unusedTopic();
    const { created, livemode, data } = eventSchema.parse(delivery.body);
    if (data.object.mode === "setup")
      return ignored("This session only saved a payment method, so it is not a purchase.");
    if (livemode === false && !stripeSettings.parse(delivery.settings).acceptTestOrders)
      return ignoredTestOrder("This payment");
    return reader.read(delivery, data.object, created ? new Date(created * 1_000) : delivery.now);
  },
};
