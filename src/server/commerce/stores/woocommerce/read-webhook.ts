import { z } from "zod";
import { formatMoney } from "@/flow/money";
import { id, sum } from "../payload";
import { ignored, type ParsedDelivery, type StoreDelivery, unusedTopic } from "../store";
import { StoreBusy, StoreProblem } from "../store-api";
import { fetchRefundsOf } from "./fetch-refunds";
import { shopIds } from "./fields";
import type { RefundDetails } from "./order-refunds";
import { type Order, orderSchema } from "./order-schema";
import { customerSchema, readCustomer } from "./read-customer";
import { readOrder } from "./read-order";
import { productSchema, readProduct } from "./read-product";
import { ShopClient } from "./shop-client";
import { errorCodeOf } from "./shop-errors";
import { TOPICS } from "./topics";

const deletedSchema = z.object({ id });
const SHOPPER_ROLES = ["customer", "subscriber"];
const REFUNDS_TIMEOUT_MS = 5_000;

/** WooCommerce never sends a delivery again, so the amounts are taken even if the lines cannot be had. */
async function tryFetchRefunds({ access }: StoreDelivery, order: Order): Promise<RefundDetails> {
  try {
    if (access && order.refunds.length > 0)
      return await fetchRefundsOf(new ShopClient(access, REFUNDS_TIMEOUT_MS), order);
  } catch (error) {
    if (!(error instanceof StoreProblem || error instanceof StoreBusy)) throw error;
  }
  return new Map();
}

async function readOrderWebhook(delivery: StoreDelivery): Promise<ParsedDelivery> {
  const given = orderSchema.parse(delivery.body);
  const { order, checkout } = readOrder(given, {
    ids: shopIds(delivery),
    refunds: await tryFetchRefunds(delivery, given),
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
  // The body is what the API answered as the webhook was sent. Restoring an order also sends `product.restored`.
  const code = TOPICS.some((one) => one.topic === topic) && errorCodeOf(body);
  if (code)
    return ignored(
      code.includes("cannot_view")
        ? "WooCommerce sent an error in place of the record. Make the webhook again as an administrator or a shop manager."
        : `WooCommerce found no such record to send (${code}).`,
    );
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
