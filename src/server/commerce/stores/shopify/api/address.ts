import { isIP } from "node:net";
import { StoreProblem } from "../../store-api";

const SHOP_NAME = /^[a-z0-9][a-z0-9-]{0,62}$/;

function shopNameIn({ hostname, pathname }: URL): string | undefined {
  if (hostname === "admin.shopify.com") return /^\/store\/([^/]+)/.exec(pathname)?.[1]?.toLowerCase();
  return hostname.replace(/\.myshopify\.com$/, "");
}

/** An IP address with a port is a proxy's, and is kept for the address guard to rule on. */
export function toShopAddress(text: string): string {
  const typed = text.trim();
  const hasScheme = /^https?:\/\//i.test(typed);
  const given = hasScheme ? typed : `https://${typed}`;
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url && !url.username && !url.password) {
    if (hasScheme && url.port && isIP(url.hostname.replace(/^\[|\]$/g, ""))) return url.origin;
    // A URL takes a name that is all digits for an IP address.
    const name = /^\d+$/.test(typed) ? typed : shopNameIn(url);
    if (name && SHOP_NAME.test(name)) return `https://${name}.myshopify.com`;
  }
  throw new StoreProblem(
    "Enter the shop's address at Shopify, such as my-shop.myshopify.com, and not its own domain. It is under Settings, Domains.",
  );
}
