import { z } from "zod";
import { amount, id, listOf, text } from "../../payload";
import type { ParsedDelivery, StoreDelivery } from "../../store";
import { idOf } from "../ids";
import { toProductSnapshots } from "../product-snapshots";
import { lookUpProduct } from "./look-up";

/** A webhook describes no more variants than this. */
const MAX_VARIANTS = 100;

const image = z.object({ id: text, src: text });

const productSchema = z.object({
  id,
  admin_graphql_api_id: text,
  title: z.string(),
  handle: text,
  product_type: text,
  status: text,
  published_at: text,
  updated_at: text,
  image: image.nullish(),
  images: listOf(image),
  variants: listOf(
    z.object({
      id,
      admin_graphql_api_id: text,
      title: text,
      sku: text,
      price: amount.nullish(),
      image_id: text,
      inventory_policy: text,
      inventory_quantity: amount.nullish(),
      /** Null if the stock is not counted. Newer versions of the webhook do not say. */
      inventory_management: z.string().nullish(),
    }),
  ),
});

/** Stock that is not counted looks sold out, unless the webhook says which it is. */
const isStockInDoubt = (variant: z.infer<typeof productSchema>["variants"][number]): boolean =>
  variant.inventory_management === undefined && (variant.inventory_quantity ?? 0) <= 0;

export function readProduct(
  { body, headers, access }: StoreDelivery,
  triggeredAt?: string,
): ParsedDelivery | Promise<ParsedDelivery> {
  const product = productSchema.parse(body);
  const summary = `The product “${product.title.slice(0, 100)}”.`;
  if (access && product.variants.some(isStockInDoubt)) return lookUpProduct(access, idOf(product), summary);
  const shopDomain = headers.get("x-shopify-shop-domain") ?? undefined;
  const { handle, status = "active" } = product;
  const products = toProductSnapshots({
    id: idOf(product),
    title: product.title,
    categories: product.product_type ? [product.product_type] : [],
    url: shopDomain && handle && product.published_at && `https://${shopDomain}/products/${encodeURIComponent(handle)}`,
    imageUrl: product.image?.src ?? product.images[0]?.src,
    isPublished: status === "active",
    changedAt: product.updated_at ?? triggeredAt,
    hasAllVariants: product.variants.length < MAX_VARIANTS,
    variants: product.variants.map((variant) => ({
      id: idOf(variant),
      sku: variant.sku,
      title: variant.title,
      price: variant.price ?? undefined,
      imageUrl: product.images.find((picture) => picture.id && picture.id === variant.image_id)?.src,
      stock: variant.inventory_management === null ? undefined : (variant.inventory_quantity ?? undefined),
      sellsWhenOut: variant.inventory_policy === "continue",
    })),
  });
  return { summary, products };
}

export function readDeletedProduct(body: unknown): ParsedDelivery {
  const productId = z.object({ id }).parse(body).id;
  return { summary: `Product ${productId} was deleted.`, removedProducts: { productIds: [productId] } };
}
