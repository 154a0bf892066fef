import { z } from "zod";
import { type StoreAccess, StoreProblem } from "../../store-api";
import { readShop } from "./check-shop";
import { ask } from "./graphql";
import { describeErrors, userErrors } from "./replies";

/** `ORDERS_UPDATED` also tells of edits, cancellations and fulfilment. */
const TOPICS = [
  "ORDERS_CREATE",
  "ORDERS_PAID",
  "ORDERS_UPDATED",
  "ORDERS_DELETE",
  "REFUNDS_CREATE",
  "CHECKOUTS_CREATE",
  "CHECKOUTS_UPDATE",
  "CUSTOMERS_CREATE",
  "CUSTOMERS_UPDATE",
  "CUSTOMERS_EMAIL_MARKETING_CONSENT_UPDATE",
  "CUSTOMERS_MARKETING_CONSENT_UPDATE",
  "PRODUCTS_CREATE",
  "PRODUCTS_UPDATE",
  "PRODUCTS_DELETE",
  "COLLECTIONS_CREATE",
  "COLLECTIONS_UPDATE",
  "COLLECTIONS_DELETE",
];

const LIST = `query Webhooks($uri: String!) { webhookSubscriptions(first: 100, uri: $uri) { nodes { id topic } } }`;

const CREATE = `mutation CreateWebhook($topic: WebhookSubscriptionTopic!, $webhook: WebhookSubscriptionInput!) {
  result: webhookSubscriptionCreate(topic: $topic, webhookSubscription: $webhook) { userErrors { field message } }
}`;

const DELETE = `mutation DeleteWebhook($id: ID!) {
  result: webhookSubscriptionDelete(id: $id) { userErrors { field message } }
}`;

const listSchema = z.object({
  webhookSubscriptions: z.object({ nodes: z.array(z.object({ id: z.string(), topic: z.string() })) }),
});
const resultSchema = z.object({ result: z.object({ userErrors }) });

const listWebhooks = async (access: StoreAccess, uri: string) =>
  (await ask(access, LIST, { uri }, listSchema)).webhookSubscriptions.nodes;

/** Shopify deletes a webhook that keeps failing, so to revive one is to make it again. */
export async function keepWebhooks(access: StoreAccess, { url }: { url: string }): Promise<number> {
  const wanted = (await readShop(access)).has("read_fulfillments") ? [...TOPICS, "FULFILLMENTS_UPDATE"] : TOPICS;
  const present = (await listWebhooks(access, url)).map(({ topic }) => topic);
  const missing = wanted.filter((topic) => !present.includes(topic));
  const refusals: { message: string }[] = [];
  for (const topic of missing) {
    const { result } = await ask(access, CREATE, { topic, webhook: { uri: url, format: "JSON" } }, resultSchema);
    refusals.push(...result.userErrors.filter(({ message }) => !message.includes("already been taken")));
  }
  if (refusals.length === 0) return missing.length;
  const advice = url.startsWith("https:") ? "" : " Millrace must have a public https address.";
  throw new StoreProblem(`Shopify refused a webhook: ${describeErrors(refusals)}${advice}`);
}

export async function removeWebhooks(access: StoreAccess, url: string): Promise<void> {
  for (const { id } of await listWebhooks(access, url)) await ask(access, DELETE, { id }, resultSchema);
}
