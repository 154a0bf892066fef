import type { OrderItem } from "@/flow/facts";
import { toMajor } from "@/flow/money";
import type { OrderLine } from "@/server/platform/db";

type StoredLine = Pick<OrderLine, "sku" | "productId" | "variantId" | "name" | "category" | "quantity"> & {
  price: number | bigint;
};

/** A stored line as flows see it, with its price in major units. */
export function orderItem(
  { sku, productId, variantId, name, category, quantity, price }: StoredLine,
  currency: string,
): OrderItem {
  return { sku, productId, name, category, quantity, price: toMajor(price, currency), ...(variantId && { variantId }) };
}
