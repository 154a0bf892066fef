import { StoreProblem } from "../store-api";

/** What follows the shop's own folder in an address that was copied from WordPress. */
const WORDPRESS_PATHS = /\/(wp-admin|wp-json|wc-auth|wp-login\.php|index\.php)(\/.*)?$/;

/** With no query, and no slash at the end. */
export const homeOf = (url: URL): string => url.origin + url.pathname.replace(WORDPRESS_PATHS, "").replace(/\/+$/, "");

export function toAddress(given: string): string {
  const text = given.trim();
  const url = /\s/.test(text) ? null : URL.parse(text.includes("://") ? text : `https://${text}`);
  if (!url || !["http:", "https:"].includes(url.protocol))
    throw new StoreProblem("Enter the address of the shop's home page, such as https://shop.example.com.");
  if (url.username || url.password) throw new StoreProblem("Enter the shop's address without a user name or password.");
  return homeOf(url);
}
