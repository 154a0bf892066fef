import { shopifySettings } from "@/server/tenancy";
import { ignored, type ParsedDelivery, type StoreDelivery, unusedTopic } from "../../store";
import { readFulfilment } from "./look-up";
import { readCheckout } from "./read-checkout";
import { readCustomer, readEmailConsent, readSmsConsent } from "./read-customer";
import { readDeletedOrder, readOrder } from "./read-order";
import { readDeletedProduct, readProduct } from "./read-product";
import { readRefund } from "./read-refund";

export function readWebhook(delivery: StoreDelivery): ParsedDelivery | Promise<ParsedDelivery> {
  const { topic, body, headers, settings, access } = delivery;
  const { acceptTestOrders } = shopifySettings.parse(settings);
  const triggeredAt = headers.get("x-shopify-triggered-at") ?? undefined;
  switch (topic) {
    case "orders/create":
    case "orders/paid":
    case "orders/updated":
    case "orders/cancelled":
    case "orders/fulfilled":
    case "orders/partially_fulfilled":
      return readOrder(body, { acceptTestOrders, topic, triggeredAt });
    case "orders/edited":
      return ignored("An edit is read from the order itself, which comes as Order update (orders/updated).");
    case "fulfillments/update":
      return readFulfilment(body, access);
    case "orders/delete":
      return readDeletedOrder(body);
    case "refunds/create":
      return readRefund(body);
    case "checkouts/create":
    case "checkouts/update":
      return readCheckout(body, triggeredAt);
    case "customers/create":
    case "customers/update":
      return readCustomer(body, triggeredAt);
    case "customers_email_marketing_consent/update":
      return readEmailConsent(body, triggeredAt);
    case "customers_marketing_consent/update":
      return readSmsConsent(body, triggeredAt);
    case "products/create":
    case "products/update":
      return readProduct(delivery, triggeredAt);
    case "products/delete":
      return readDeletedProduct(body);
    case "collections/create":
    case "collections/update":
    case "collections/delete":
      return access
        ? { summary: "A collection changed, so the catalogue is read again.", regroupsProducts: true }
        : ignored("A collection's products can be read only from a shop that is connected with an app.");
    default:
      return unusedTopic();
  }
}
