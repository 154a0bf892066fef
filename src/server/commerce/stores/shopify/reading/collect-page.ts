import { ZodError } from "zod";
import type { JsonObject } from "@/flow/json";
import type { StoreNews } from "../../snapshots";
import { type StoreAccess, StoreBusy, type StorePage } from "../../store-api";
import { numericIdOf } from "../ids";
import type { Resource } from "./resource";

const MAX_MS = 10_000;
const MAX_PRODUCTS = 2_000;

interface Entry {
  id: string;
  /** Where to go on from, once this record has been read. */
  cursor: JsonObject;
  read(): StoreNews | Promise<StoreNews>;
}

/**
 * Reads records in turn. Some need requests of their own, so the page ends early when the shop's allowance or the time
 * runs out, and keeps what it has. `cursorAfterAll` is for a page that gets to its end.
 */
export async function collectPage(
  access: StoreAccess,
  { type }: Resource,
  entries: Entry[],
  cursorAfterAll: JsonObject | null,
): Promise<StorePage> {
  const deadline = access.now().getTime() + MAX_MS;
  const page: Required<Pick<StorePage, "orders" | "customers" | "products" | "unreadable">> = {
    orders: [],
    customers: [],
    products: [],
    unreadable: [],
  };
  let cursor: JsonObject | undefined;
  for (const entry of entries) {
    if (cursor && (access.now().getTime() > deadline || page.products.length >= MAX_PRODUCTS))
      return { ...page, cursor };
    try {
      const { orders = [], customers = [], products = [] } = await entry.read();
      page.orders.push(...orders);
      page.customers.push(...customers);
      page.products.push(...products);
    } catch (error) {
      if (error instanceof StoreBusy && cursor) return { ...page, cursor, waitMs: error.waitMs };
      if (!(error instanceof ZodError)) throw error;
      const field = error.issues[0]?.path.join(".");
      page.unreadable.push(`${type} ${numericIdOf(entry.id)} could not be read: ${field} is missing or wrong.`);
    }
    cursor = entry.cursor;
  }
  return { ...page, cursor: cursorAfterAll };
}
