import type { ReadRequest, StoreAccess, StorePage } from "../../store-api";
import { customers } from "./customers";
import { orders } from "./orders";
import { products } from "./products";
import { readChanges } from "./read-changes";
import { readExport } from "./read-export";

/**
 * Checkouts are not read. The API gives one without the token by which its webhooks and its order know it, so it would
 * count twice, and its shopper be reminded after buying.
 */
export function readPage(access: StoreAccess, request: ReadRequest): Promise<StorePage> {
  const resource = { products, customers, orders }[request.resource];
  return request.since ? readChanges(access, resource, request) : readExport(access, resource, request);
}
