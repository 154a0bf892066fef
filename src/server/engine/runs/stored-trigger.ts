import type { OrderItem, RunTrigger } from "@/flow/facts";
import { isObject } from "@/flow/json";

// A purchase's lines are in its event and again in its order. Where one follows plainly from the other, a run stores
// them once. Stored runs depend on `itemsIn`, so it must never change.

const KEYS = ["sku", "productId", "name", "category", "quantity", "price"] as const;

function itemsIn({ event }: RunTrigger): OrderItem[] {
  const products = event?.properties.products;
  return (Array.isArray(products) ? products : []).map((product: unknown) => {
    const {
      sku = null,
      product_id = null,
      name = null,
      category = null,
      quantity = 1,
      price = 0,
    } = isObject(product) ? product : {};
    return { sku, productId: product_id, name, category, quantity, price } as OrderItem;
  });
}

export function packTrigger(trigger: RunTrigger): RunTrigger {
  const { order } = trigger;
  if (!order) return trigger;
  const derived = itemsIn(trigger);
  const isPlain =
    derived.length === order.items.length &&
    order.items.every(
      (item, index) =>
        Object.keys(item).length === KEYS.length && KEYS.every((key) => item[key] === derived[index]?.[key]),
    );
  return isPlain ? { ...trigger, order: { ...order, items: undefined as unknown as OrderItem[] } } : trigger;
}

export function unpackTrigger(trigger: RunTrigger): RunTrigger {
  const { order } = trigger;
  return order && !order.items ? { ...trigger, order: { ...order, items: itemsIn(trigger) } } : trigger;
}
