import type { ReadRequest, StoreAccess, StorePage } from "../../store-api";
import { customers } from "./customers";
import { orders } from "./orders";
import { products } from "./products";
import { readChanges } from "./read-changes";
import { readExport } from "./read-export";

export async function readPage(access: StoreAccess, request: ReadRequest): Promise<StorePage> {
  // The API gives a checkout without the token by which its webhooks and its order know it. One that was read would
  // count twice, and its shopper be reminded after buying.
  if (request.resource === "checkouts") return { cursor: null };
  const resource = { products, customers, orders }[request.resource];
  return request.since ? readChanges(access, resource, request) : readExport(access, resource, request);
}
