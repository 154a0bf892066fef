import type { CatalogueFacts, Order, ProductFacts, ProductKeys, RunTrigger } from "../facts";
import { isObject, type JsonObject } from "../json";
import { productKey } from "./reorder-intervals";

export type ListedProduct = ProductFacts & { productId: string | null; variantId: string | null };

/** What an item can be looked up by. */
export type ItemKeys = Pick<ProductKeys, "sku" | "productId" | "variantId">;

const keyText = (value: unknown): string | null =>
  typeof value === "string" || typeof value === "number" ? String(value).trim() || null : null;

/** The keys of a product as an event gives it, in its properties or in their list `products`. */
function keysInEvent({ sku, product_id, variant_id }: JsonObject): ItemKeys {
  return { sku: keyText(sku), productId: keyText(product_id), variantId: keyText(variant_id) ?? undefined };
}

/** All that `Catalogue.trigger` will look up. */
export function itemsInTrigger({ order, event }: RunTrigger): ItemKeys[] {
  if (order || !event) return order?.items ?? [];
  const { products } = event.properties;
  return [event.properties, ...(Array.isArray(products) ? products.filter(isObject) : [])].map(keysInEvent);
}

function factsForItem({ sku, parentSku, categories, url, imageUrl }: ProductFacts): CatalogueFacts {
  return { catalogueSku: sku, parentSku, categories, url, imageUrl };
}

/** The listed products that some items may mean. */
export class Catalogue {
  private readonly bySku = new Map<string | null, ProductFacts>();
  private readonly byVariantId = new Map<string | undefined, ProductFacts>();
  private readonly parents = new Map<string | null, ProductFacts>();

  constructor(products: ListedProduct[] = []) {
    for (const { productId, variantId, ...product } of products) {
      this.bySku.set(product.sku, product);
      if (variantId) this.byVariantId.set(variantId, product);
      else if (productId) this.parents.set(productId, product);
    }
  }

  /** The store's id comes first, as SKUs get changed and shared. The view `resolved_lines` does the same in SQL. */
  find(item: ItemKeys): ProductFacts | undefined {
    return this.byVariantId.get(item.variantId) ?? this.bySku.get(productKey(item)) ?? this.parents.get(item.productId);
  }

  items<Item extends ProductKeys>(items: Item[]): Item[] {
    if (this.bySku.size === 0) return items;
    return items.map((item) => {
      const product = this.find(item);
      return product
        ? { ...item, ...factsForItem(product), category: item.category ?? product.categories[0] ?? null }
        : item;
    });
  }

  order(order: Order): Order {
    return this.bySku.size === 0 ? order : { ...order, items: this.items(order.items) };
  }

  /** The trigger with what the catalogue knows of its order's items, its basket or its product. */
  trigger(trigger: RunTrigger): RunTrigger {
    const { order, event } = trigger;
    if (this.bySku.size === 0 || !(order ?? event)) return trigger;
    if (order || !event) return { ...trigger, order: order && this.order(order) };
    const { properties } = event;
    const product = this.find(keysInEvent(properties));
    if (!Array.isArray(properties.products)) return { ...trigger, product };
    const products = properties.products.map((line: unknown) => {
      const known = isObject(line) && this.find(keysInEvent(line));
      if (!known) return line;
      const { url, imageUrl, ...rest } = factsForItem(known);
      return { ...line, ...rest, url: url ?? line.url, imageUrl: imageUrl ?? line.imageUrl, inStock: known.inStock };
    });
    return { ...trigger, product, event: { ...event, properties: { ...properties, products } } };
  }
}
