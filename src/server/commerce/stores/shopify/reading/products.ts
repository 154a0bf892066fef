import { z } from "zod";
import { amount, text } from "../../payload";
import { toProductSnapshots } from "../product-snapshots";
import { numericId } from "./node-fields";
import type { Resource } from "./resource";

const PICTURE = "preview { image { url } }";

const picture = z
  .object({ preview: z.object({ image: z.object({ url: z.string() }).nullish() }).nullish() })
  .transform(({ preview }) => preview?.image?.url);

const productSchema = z.object({
  id: numericId,
  title: z.string(),
  handle: z.string(),
  status: z.string(),
  productType: text,
  onlineStoreUrl: text,
  publishedAt: text,
  updatedAt: z.string(),
  featuredMedia: picture.nullish(),
  collections: z.array(z.object({ title: z.string() })),
  variants: z.array(
    z.object({
      id: numericId,
      title: text,
      sku: text,
      price: amount,
      inventoryQuantity: z.number().nullish(),
      inventoryPolicy: z.string(),
      inventoryItem: z.object({ tracked: z.boolean() }),
      media: z.array(picture),
    }),
  ),
});

export const products: Resource = {
  root: "products",
  type: "Product",
  fields: `id title handle status productType onlineStoreUrl publishedAt updatedAt featuredMedia { ${PICTURE} }`,
  connections: {
    collections: { type: "Collection", first: 20, fields: "id title" },
    variants: {
      type: "ProductVariant",
      first: 20,
      fields: "id title sku price inventoryQuantity inventoryPolicy inventoryItem { tracked }",
      connections: { media: { type: "MediaImage", first: 1, isSample: true, fields: `id ${PICTURE}` } },
    },
  },
  toNews({ address }, node) {
    const product = productSchema.parse(node);
    // A shop behind a password gives no link.
    const fallbackUrl = product.publishedAt && `${address}/products/${encodeURIComponent(product.handle)}`;
    const snapshots = toProductSnapshots({
      id: product.id,
      title: product.title,
      categories: [product.productType ?? [], ...product.collections.map(({ title }) => title)].flat(),
      url: product.onlineStoreUrl ?? fallbackUrl,
      imageUrl: product.featuredMedia ?? undefined,
      isPublished: product.status === "ACTIVE",
      changedAt: product.updatedAt,
      hasAllVariants: true,
      variants: product.variants.map(({ id, sku, title, price, media, ...variant }) => ({
        id,
        sku,
        title,
        price,
        imageUrl: media[0],
        stock: variant.inventoryItem.tracked ? (variant.inventoryQuantity ?? 0) : undefined,
        sellsWhenOut: variant.inventoryPolicy === "CONTINUE",
      })),
    });
    return { products: snapshots };
  },
};
