import { bodySignatureProblem } from "../signatures";
import type { Store } from "../store";
import { readWebhook } from "./read-webhook";
import { TOPICS } from "./topics";
import { wooCommerceApi } from "./woocommerce-api";

const HEADER = "X-WC-Webhook-Signature";
const SPECIAL_CHARACTERS: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#039": "'", "#39": "'" };

/** WooCommerce decodes these entities in the secret before it signs. */
const decodedSecret = (secret: string): string =>
  secret.replace(/&(#?\w+);/g, (entity, name: string) =>
    Object.hasOwn(SPECIAL_CHARACTERS, name) ? String(SPECIAL_CHARACTERS[name]) : entity,
  );

export const wooCommerce: Store = {
  topics: TOPICS,
  guide: {
    open: "In WordPress, open WooCommerce, Settings, Advanced, Webhooks.",
    topics: "Add an active webhook for each of these topics. The first two are enough to record orders.",
    address: "Give each one this delivery URL.",
    secret: "Give them all the same long, random secret, and enter it here.",
    check: "Saving a new webhook makes WooCommerce check the address. That appears under Deliveries.",
    afterRefusals:
      "WooCommerce disables a webhook after seven refusals in a row. Under WooCommerce, Settings, Advanced, Webhooks, " +
      "give each one the right secret and set it to Active.",
  },
  isPing: (bytes) => bytes.length < 40 && /^webhook_id=\d+$/.test(bytes.toString()),
  signatureProblem: (request) =>
    bodySignatureProblem(HEADER, request) &&
    bodySignatureProblem(HEADER, { ...request, secret: decodedSecret(request.secret) }),
  topicOf: (headers) => headers.get("x-wc-webhook-topic"),
  read: readWebhook,
  api: wooCommerceApi,
};
