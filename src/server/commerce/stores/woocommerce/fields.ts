import { decodeHTMLStrict } from "entities";
import { wooCommerceSettings } from "@/server/tenancy";
import { text } from "../payload";
import type { StoreAccess } from "../store-api";

/** WordPress stores names with HTML entities. */
export const decodedText = text.transform((value) => value && decodeHTMLStrict(value));

/** The `_gmt` times have no zone. */
export const utc = text.transform((time) => {
  const zoned = time?.replace(/T[\d:.]+$/, "$&Z");
  return zoned && Date.parse(zoned) > 0 ? zoned : undefined;
});

/** Guests and deleted products have the id 0. */
export const optionalId = text.transform((value) => (value === "0" ? undefined : value));

export const country = text.transform((code) => (code && /^[a-z]{2}$/i.test(code) ? code.toUpperCase() : undefined));

/** Every WooCommerce shop numbers its orders, products and customers from 1, so their ids are kept apart. */
export interface ShopIds {
  prefixed(id: string): string;
  customer(id: string): string;
}

export function shopIds({ connectionId, settings }: Pick<StoreAccess, "connectionId" | "settings">): ShopIds {
  const { orderPrefix } = wooCommerceSettings.parse(settings);
  return { prefixed: (id) => orderPrefix + id, customer: (id) => `woocommerce:${connectionId}:${id}` };
}
