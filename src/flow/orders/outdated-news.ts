import { PRODUCT_EVENTS, type RunTrigger } from "../facts";

/** Why a run that tells of a restock or a lower price would no longer tell the truth, if it would not. */
export function outdatedNews({ event, product }: RunTrigger): string | undefined {
  const isBack = event?.name === PRODUCT_EVENTS.back;
  if (!product || !(isBack || event?.name === PRODUCT_EVENTS.cheaper)) return undefined;
  const name = product.name ?? product.sku;
  if (!product.inStock) return `${name} is sold out${isBack ? " again" : ""}`;
  const was = event.properties.previous_price;
  return !isBack && typeof was === "number" && product.price >= was
    ? `the price of ${name} has gone up again`
    : undefined;
}
