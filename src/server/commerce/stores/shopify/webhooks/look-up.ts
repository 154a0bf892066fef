import { z } from "zod";
import { NodeError } from "@/flow/node-error";
import { withEgressTimeout } from "@/server/tenancy";
import { id, text } from "../../payload";
import type { StoreNews } from "../../snapshots";
import { ignored, type ParsedDelivery, RetryDeliveryError } from "../../store";
import { type StoreAccess, StoreBusy, StoreProblem } from "../../store-api";
import { fetchRecord } from "../reading/fetch-record";
import { orders } from "../reading/orders";
import { products } from "../reading/products";
import type { Resource } from "../reading/resource";

// For webhooks that say too little. Shopify waits five seconds for its answer.
const TIMEOUT_MS = 3_500;

/** Undefined if Shopify did not answer in time. */
async function lookUp(access: StoreAccess, resource: Resource, recordId: string): Promise<StoreNews | undefined> {
  try {
    return await withEgressTimeout(access.egress, TIMEOUT_MS, async (egress) => {
      const timed = { ...access, egress };
      const node = await fetchRecord(timed, resource, `gid://shopify/${resource.type}/${recordId}`);
      return node ? resource.toNews(timed, node) : {};
    });
  } catch (error) {
    if (error instanceof StoreBusy || error instanceof StoreProblem || error instanceof NodeError) return undefined;
    throw error;
  }
}

export async function lookUpProduct(access: StoreAccess, productId: string, summary: string): Promise<ParsedDelivery> {
  const news = await lookUp(access, products, productId);
  return news ? { ...news, summary } : ignored(`${summary} Its stock comes with the next reading of the shop.`);
}

/** An order does not always count as changed when its parcel arrives, so a later reading may not show it. */
export async function readFulfilment(body: unknown, access: StoreAccess | undefined): Promise<ParsedDelivery> {
  const { order_id: orderId, shipment_status } = z.object({ order_id: id, shipment_status: text }).parse(body);
  if (shipment_status !== "delivered") return ignored(`A parcel of order ${orderId} has not been delivered yet.`);
  if (!access) return ignored("A parcel's order can be looked up only in a shop that is connected with an app.");
  const news = await lookUp(access, orders, orderId);
  if (!news) throw new RetryDeliveryError(`Order ${orderId} could not be fetched just now.`);
  return {
    summary: `A parcel of order ${orderId} was delivered.`,
    orders: news.orders?.map((order) => ({ ...order, isCurrent: true })),
  };
}
