import { randomUUID } from "node:crypto";
import { connectStore } from "./store-sender";

export const postForm = (url, fields = {}) => fetch(url, { method: "POST", body: new URLSearchParams(fields) });

export const unsubscribeLink = (mail) => mail.headers["List-Unsubscribe"].slice(1, -1);

/** What customers do in a Shopify store, as its webhooks tell it. */
export async function connectShopify(server, shop) {
  const store = await connectStore(server, shop, "shopify");
  return {
    order: (customerId, email, more = {}) =>
      store.deliver("orders/create", {
        id: randomUUID(),
        email,
        customer: { id: customerId },
        financial_status: "paid",
        total_price: "10.00",
        currency: "GBP",
        created_at: server.clock.now().toISOString(),
        ...more,
      }),
    consent: (customerId, email, state, at = server.clock.now()) =>
      store.deliver("customers_email_marketing_consent/update", {
        customer_id: customerId,
        email_address: email,
        email_marketing_consent: { state, consent_updated_at: at.toISOString() },
      }),
  };
}

/** Sends a campaign to everyone, and returns its flow's id. */
export async function sendCampaign(server, shop, subject = "News") {
  const segment = await shop.post("/segments", { name: randomUUID(), rule: { all: [] } });
  const template = await shop.post("/templates", { name: subject, subject, body: "Hello." });
  await server.drain(shop.id);
  const { id } = await shop.post("/campaigns", { name: subject, segmentId: segment.id, templateId: template.id });
  await server.drain(shop.id);
  return id;
}
