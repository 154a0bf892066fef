import { z } from "zod";
import { type RefundDetails, refundSchema } from "./order-refunds";
import type { Order } from "./order-schema";
import { fieldsOf, parseReply } from "./read-list";
import type { Query, ShopClient } from "./shop-client";
import { NoSuchRoute } from "./shop-errors";

const PAGE_SIZE = 100;

async function fetchPage(client: ShopClient, path: string, query?: Query): Promise<RefundDetails> {
  const reply = await client.get(path, { ...query, per_page: PAGE_SIZE, _fields: fieldsOf(refundSchema) });
  const refunds = parseReply(z.array(z.unknown()), reply, "refunds").flatMap(
    (one) => refundSchema.safeParse(one).data ?? [],
  );
  return new Map(refunds.map((refund) => [refund.id, refund]));
}

export const fetchRefundsOf = (client: ShopClient, order: Order): Promise<RefundDetails> =>
  fetchPage(client, `orders/${encodeURIComponent(order.id)}/refunds`);

/** Older shops have no list of all refunds, and are asked order by order. */
export async function fetchRefunds(client: ShopClient, orders: Order[]): Promise<RefundDetails> {
  const ids = orders.flatMap(({ refunds }) => refunds.flatMap(({ id }) => id ?? []));
  const pages: RefundDetails[] = [];
  try {
    for (let start = 0; start < ids.length; start += PAGE_SIZE)
      pages.push(await fetchPage(client, "refunds", { include: ids.slice(start, start + PAGE_SIZE).join(",") }));
  } catch (error) {
    if (!(error instanceof NoSuchRoute)) throw error;
    for (const order of orders) if (order.refunds.length > 0) pages.push(await fetchRefundsOf(client, order));
  }
  return new Map(pages.flatMap((page) => [...page]));
}
