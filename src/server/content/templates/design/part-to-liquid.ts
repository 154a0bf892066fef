import type { ProductPart } from "@/flow/text/email-design";

/** A Liquid string literal, escaped so that the text cannot end the string or the tag. */
const quote = (text: string): string =>
  `"${text.replace(/[^\w ]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;

const list = (items: string[]): string => `"" | split: ","${items.map((item) => ` | push: ${quote(item)}`).join("")}`;

/**
 * Liquid that assigns a product part's items to `lines`. With no product split earlier in the flow, it picks from the
 * whole order.
 */
export function choosePartLines({ skus, categories }: ProductPart): string {
  const isForBranch = skus.length + categories.length === 0;
  const start = `{% if matched.all %}{% assign offered = matched.${isForBranch ? "items" : "all"} %}{% else %}{% assign offered = order.items %}{% endif %}`;
  if (isForBranch) return `${start}{% assign lines = offered %}`;
  return `${start}{% assign partSkus = ${list(skus)} %}{% assign partCategories = ${list(categories)} %}{% assign lines = offered | matching: skus: partSkus, categories: partCategories %}`;
}
