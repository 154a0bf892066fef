import type { ReadRequest, StoreAccess, StorePage } from "../store-api";
import { shopIds } from "./fields";
import { type Customer, customerSchema, readCustomer } from "./read-customer";
import { placeSchema, readList } from "./read-list";
import { ShopClient } from "./shop-client";

/** WooCommerce cannot list the customers who changed, so a later reading takes the new ones, newest first. */
export async function syncCustomers(access: StoreAccess, { since, cursor }: ReadRequest): Promise<StorePage> {
  const { items, next, total, unreadable } = await readList(
    new ShopClient(access),
    { path: "customers", noun: "Customer", schema: customerSchema, order: since ? "desc" : "asc" },
    placeSchema.parse(cursor ?? {}),
  );
  const isBefore = (time: string | undefined): boolean => !!since && !!time && new Date(time) < since;
  const isUnchanged = (one: Customer): boolean => isBefore(one.date_modified_gmt ?? one.date_created_gmt);
  const ids = shopIds(access);
  return {
    customers: items.filter((customer) => !isUnchanged(customer)).map((customer) => readCustomer(customer, ids)),
    cursor: isBefore(items.at(-1)?.date_created_gmt) ? null : next,
    total: since ? undefined : total,
    unreadable,
  };
}
