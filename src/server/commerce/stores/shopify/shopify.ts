import { bodySignatureProblem } from "../signatures";
import type { Store } from "../store";
import { shopifyApi } from "./api/shopify-api";
import { readWebhook } from "./webhooks/read-webhook";

export const shopify: Store = {
  topics: [
    { topic: "orders/create", label: "Order creation" },
    { topic: "orders/paid", label: "Order payment" },
    { topic: "orders/updated", label: "Order update" },
    { topic: "orders/cancelled", label: "Order cancellation" },
    { topic: "orders/delete", label: "Order deletion" },
    { topic: "refunds/create", label: "Refund create" },
    { topic: "checkouts/create", label: "Checkout creation" },
    { topic: "checkouts/update", label: "Checkout update" },
    { topic: "customers_email_marketing_consent/update", label: "Customer email marketing consent update" },
    { topic: "products/create", label: "Product creation" },
    { topic: "products/update", label: "Product update" },
    { topic: "products/delete", label: "Product deletion" },
  ],
  guide: {
    open: "In Shopify, open Settings, Notifications, Webhooks.",
    topics: "Create a webhook for each of these events, with the format JSON.",
    address: "Give each one this URL.",
    secret: "Shopify shows the key that signs your webhooks under their list. Enter it here.",
    check: "Choose “Send test” on Order creation. It appears under Deliveries, skipped as a test.",
    afterRefusals:
      "In Shopify, open Settings, Notifications, Webhooks. Enter the key under the list here, and create again any webhook that Shopify has removed.",
  },
  signatureProblem: (request) => bodySignatureProblem("X-Shopify-Hmac-Sha256", request),
  topicOf: (headers) => headers.get("x-shopify-topic"),
  read: readWebhook,
  api: shopifyApi,
};
