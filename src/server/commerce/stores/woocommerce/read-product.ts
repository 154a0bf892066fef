import { z } from "zod";
import { amount, id, listOf, text } from "../payload";
import type { ProductSnapshot } from "../snapshots";
import { decodedText, optionalId, type ShopIds, utc } from "./fields";

const image = z.object({ src: text });

export const productSchema = z.object({
  id,
  parent_id: optionalId,
  type: text,
  status: text,
  name: decodedText,
  sku: text,
  permalink: text,
  price: amount.optional().catch(undefined),
  stock_status: text,
  stock_quantity: amount.optional().catch(undefined),
  backorders_allowed: z.boolean().catch(false),
  date_modified_gmt: utc,
  categories: listOf(z.object({ id, name: decodedText })),
  images: listOf(image),
  image: image.nullish().catch(undefined),
  attributes: listOf(z.object({ option: decodedText })),
  variations: z.array(id).optional().catch(undefined),
});

export type Product = z.infer<typeof productSchema>;

/** `ancestors` has the names of the categories above each one, by its id. */
export function readProduct(product: Product, ids: ShopIds, ancestors?: Map<string, string[]>): ProductSnapshot {
  const { type = "simple", parent_id: parentId } = product;
  const ownId = ids.prefixed(product.id);
  const item = {
    sku: product.sku,
    name: product.name ?? `Product ${product.id}`,
    price: product.price,
    url: product.permalink,
    imageUrl: product.images[0]?.src ?? product.image?.src,
    inStock: product.stock_status !== "outofstock",
    // With backorders, the count does not limit how many can be bought.
    stock: product.backorders_allowed ? undefined : product.stock_quantity,
    isPublished: (product.status ?? "publish") === "publish",
    changedAt: product.date_modified_gmt,
  };
  // Plugins add types such as subscription_variation and variable-subscription.
  if (parentId && type.includes("variation")) {
    const name = product.attributes.flatMap(({ option }) => option ?? []).join(", ") || item.name;
    return { ...item, kind: "variant", name, productId: ids.prefixed(parentId), variantId: ownId };
  }
  const categories = [
    ...product.categories.flatMap(({ name }) => name ?? []),
    ...product.categories.flatMap((category) => ancestors?.get(category.id) ?? []),
  ];
  return type.includes("variable")
    ? { ...item, kind: "parent", categories, productId: ownId, variantIds: product.variations?.map(ids.prefixed) }
    : { ...item, kind: "simple", categories, productId: ownId, variantId: ownId };
}
