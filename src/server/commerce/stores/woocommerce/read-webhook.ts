import { z } from "zod";
import { formatMoney } from "@/flow/money";
import { id, sum } from "../payload";
import { ignored, type ParsedDelivery, type StoreDelivery, unusedTopic } from "../store";
import { shopIds } from "./fields";
import { orderSchema } from "./order-schema";
import { customerSchema, readCustomer } from "./read-customer";
import { readOrder } from "./read-order";
import { productSchema, readProduct } from "./read-product";

const deletedSchema = z.object({ id });
const SHOPPER_ROLES = ["customer", "subscriber"];

async function readOrderWebhook(delivery: StoreDelivery): Promise<ParsedDelivery> {
  const given = orderSchema.parse(delivery.body);
  const { order, checkout } = readOrder(given, {
    ids: shopIds(delivery),
    refunds: new Map(),
    shopAddress: delivery.access?.address ?? delivery.headers.get("x-wc-webhook-source") ?? undefined,
  });
  const money = (amount: number): string => formatMoney(amount, order.currency);
  const refunded = sum(given.refunds.map(({ total }) => Math.abs(total)));
  const what = `Order ${order.number ?? given.id} for ${money(order.total)}.`;
  return {
    summary: refunded > 0 ? `${what} ${money(refunded)} of it has been refunded.` : what,
    orders: [delivery.topic === "order.restored" ? { ...order, isCurrent: true } : order],
    checkouts: checkout && [checkout],
  };
}

export function readWebhook(delivery: StoreDelivery): ParsedDelivery | Promise<ParsedDelivery> {
  const { topic, body } = delivery;
  const ids = shopIds(delivery);
  switch (topic) {
    case "order.created":
    case "order.updated":
    case "order.restored":
      return readOrderWebhook(delivery);
    case "order.deleted": {
      const order = deletedSchema.parse(body);
      return { summary: `Order ${order.id} was deleted.`, removedOrderIds: [ids.prefixed(order.id)] };
    }
    case "product.created":
    case "product.updated":
    case "product.restored": {
      const product = productSchema.parse(body);
      return {
        summary: `Product ${product.name?.slice(0, 100) ?? product.id}.`,
        products: [readProduct(product, ids)],
      };
    }
    case "product.deleted": {
      const product = deletedSchema.parse(body);
      // Products and variations share one series of ids, and the body does not say which this is.
      const gone = [ids.prefixed(product.id)];
      return { summary: `Product ${product.id} was deleted.`, removedProducts: { productIds: gone, variantIds: gone } };
    }
    case "customer.created":
    case "customer.updated": {
      const customer = customerSchema.parse(body);
      return SHOPPER_ROLES.includes(customer.role ?? "customer")
        ? { summary: `Customer ${customer.id}.`, customers: [readCustomer(customer, ids)] }
        : ignored(`User ${customer.id} is not a customer.`);
    }
    default:
      return unusedTopic();
  }
}
