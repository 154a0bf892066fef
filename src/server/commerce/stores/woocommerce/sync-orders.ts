import { z } from "zod";
import type { ReadRequest, StoreAccess, StorePage } from "../store-api";
import { fetchRefunds } from "./fetch-refunds";
import { shopIds } from "./fields";
import { orderSchema } from "./order-schema";
import { changedSince, LIST_START, placeSchema, readList, withSmallerPages } from "./read-list";
import { readOrder } from "./read-order";
import { ShopClient } from "./shop-client";

/** "any" leaves out the bin and drafts, and cannot be asked for together with them. */
const STATUSES = ["any", "trash,checkout-draft"];

const cursorSchema = z.object({ list: z.number().default(0), place: placeSchema.default(LIST_START) });

/** Checkouts come with these, since each is an order to WooCommerce. */
export async function syncOrders(access: StoreAccess, { since, cursor }: ReadRequest): Promise<StorePage> {
  const { list, place } = cursorSchema.parse(cursor ?? {});
  const client = new ShopClient(access);
  const query = { status: STATUSES[list], ...changedSince(since) };
  const page = await readList(client, { path: "orders", noun: "Order", schema: orderSchema, query }, place);
  let refunds;
  try {
    refunds = await fetchRefunds(client, page.items);
  } catch (error) {
    return { cursor: { list, place: withSmallerPages(place, error) } };
  }
  const context = { ids: shopIds(access), refunds, shopAddress: access.address };
  const read = page.items.map((order) => readOrder(order, context));
  const nextList = list + 1 < STATUSES.length ? { list: list + 1, place: { ...LIST_START, size: place.size } } : null;
  return {
    orders: read.map(({ order }) => order),
    checkouts: read.flatMap(({ checkout }) => checkout ?? []),
    cursor: page.next ? { list, place: page.next } : nextList,
    total: list === 0 ? page.total : undefined,
    unreadable: page.unreadable,
  };
}
