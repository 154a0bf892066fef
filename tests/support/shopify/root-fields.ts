import { discountFields } from "./discounts";
import { Connection, Refusal } from "./graphql";
import { gid, orderNode } from "./orders";
import { customerNode, productNode } from "./records";

const RECENT_MS = 60 * 86_400_000;

const NEEDED_SCOPES = [
  [/^orders$/, "read_orders"],
  [/^products$/, "read_products"],
  [/^customers$/, "read_customers"],
  [/^customerEmail/, "write_customers"],
  [/discount/i, "write_discounts"],
];

const all = (list) => Array.from({ length: list.length }, (_, index) => list.at(index));
const byId = (list, id) => list.byId?.(Number(id)) ?? list.find((record) => String(record.id) === id);
const changedAt = (record) => new Date(record.updatedAt ?? record.at).toISOString();

function search(list, toNode, { query, sortKey }) {
  if (!query && !sortKey) return new Connection(list, toNode);
  const since = query ? /^updated_at:>='(.+)'$/.exec(query)?.[1] : "1970";
  if (!since || sortKey !== "UPDATED_AT") throw new Refusal(`The stand-in cannot search for ${query} by ${sortKey}`);
  const found = [];
  for (let index = 0; index < list.length; index++) {
    const record = list.at(index);
    if (new Date(record.updatedAt ?? record.at) >= new Date(since))
      found.push({ ...record, sortKey: `${changedAt(record)} ${String(record.id).padStart(20)}` });
  }
  return new Connection(
    found.sort((a, b) => (a.sortKey < b.sortKey ? -1 : 1)),
    toNode,
  );
}

function findNode(shop, globalId) {
  const [type, id] = globalId.split("/").slice(-2);
  if (type === "Refund") {
    const hasIt = ({ refunds = [] }) => refunds.some((refund) => String(refund.id) === id);
    const order = shop.orders.byRefundId?.(Number(id)) ?? shop.orders.find(hasIt);
    return order && orderNode(order).refunds.find((refund) => refund.id === globalId);
  }
  const record = byId(type === "Order" ? shop.orders : shop.products, id);
  return record && (type === "Order" ? orderNode : productNode)(record);
}

function webhookFields(shop, has) {
  let made = 0;
  return {
    webhookSubscriptions: ({ uri }) => new Connection(shop.webhooks.filter((webhook) => webhook.uri === uri)),
    webhookSubscriptionCreate({ topic, webhookSubscription: { uri } }) {
      const refuse = (message) => ({ userErrors: [{ field: ["webhookSubscription"], message }] });
      if (shop.needsHttps && !uri.startsWith("https:")) return refuse("Address protocol http:// is not supported");
      if (topic.startsWith("FULFILLMENT") && !has("read_fulfillments"))
        return refuse("You cannot create a webhook subscription with the specified topic");
      if (shop.webhooks.some((webhook) => webhook.topic === topic && webhook.uri === uri))
        return refuse("Address for this topic has already been taken");
      shop.webhooks.push({ id: gid("WebhookSubscription", ++made), topic, uri, failures: 0 });
      return { userErrors: [] };
    },
    webhookSubscriptionDelete({ id }) {
      shop.webhooks = shop.webhooks.filter((webhook) => webhook.id !== id);
      return { userErrors: [] };
    },
  };
}

function updateConsent(shop, { customerId, emailMarketingConsent: { marketingState, consentUpdatedAt } }) {
  const refuse = (field, message) => ({ userErrors: [{ field: ["input", ...field], code: "INVALID", message }] });
  const customer = byId(shop.customers, customerId.split("/").at(-1));
  if (!customer?.email) return refuse(["customerId"], customer ? "An email address is needed" : "Customer not found");
  if (new Date(consentUpdatedAt) > shop.now())
    return refuse(["emailMarketingConsent", "consentUpdatedAt"], "Consent updated at must not be in the future");
  Object.assign(customer, { consent: marketingState.toLowerCase(), updatedAt: shop.now().toISOString() });
  return { userErrors: [] };
}

/** The queries and mutations. Each is refused unless the token of the request has its scope. */
export function rootFields(shop, exports) {
  const has = (scope) => shop.tokenScopes.some((given) => [scope, scope.replace("read_", "write_")].includes(given));
  const visibleOrders = () =>
    has("read_all_orders") ? shop.orders : all(shop.orders).filter(({ at }) => shop.now() - new Date(at) < RECENT_MS);
  const fields = {
    shop: () => ({ name: "Teapot & Co", currencyCode: "GBP" }),
    currentAppInstallation: () => ({ accessScopes: shop.tokenScopes.map((handle) => ({ handle })) }),
    orders: (given) => search(visibleOrders(), orderNode, given),
    products: (given) => search(shop.products, productNode, given),
    customers: (given) => search(shop.customers, customerNode, given),
    node: ({ id }) => findNode(shop, id),
    bulkOperationRunQuery: ({ query }) => exports.start(query, guarded),
    bulkOperation: ({ id }) => exports.find(id),
    customerEmailMarketingConsentUpdate: ({ input }) => updateConsent(shop, input),
    ...webhookFields(shop, has),
    ...discountFields(shop),
  };
  const guard = (name, resolve) => (given) => {
    const scope = NEEDED_SCOPES.find(([pattern]) => pattern.test(name))?.[1];
    if (scope && !has(scope)) throw new Refusal(`Access denied for ${name} field. Required: ${scope}`, "ACCESS_DENIED");
    if (/^(orders|customers)$/.test(name) && !shop.sharesCustomerData)
      throw new Refusal("This app is not approved to access the Customer object.", "ACCESS_DENIED");
    return resolve(given);
  };
  const guarded = Object.fromEntries(Object.entries(fields).map(([name, resolve]) => [name, guard(name, resolve)]));
  return guarded;
}
