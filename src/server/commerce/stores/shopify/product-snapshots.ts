import { sum } from "../payload";
import type { ProductSnapshot } from "../snapshots";

const DEFAULT_VARIANT = "Default Title";

interface Variant {
  id: string;
  sku?: string;
  title?: string;
  price?: number;
  imageUrl?: string;
  /** Undefined if the shop does not count it. */
  stock?: number;
  sellsWhenOut: boolean;
}

export interface Product {
  id: string;
  title: string;
  categories: string[];
  url?: string;
  imageUrl?: string;
  isPublished: boolean;
  changedAt?: string;
  variants: Variant[];
  /** False if the product has more than are given. */
  hasAllVariants: boolean;
}

const isInStock = ({ stock, sellsWhenOut }: Variant): boolean => stock === undefined || stock > 0 || sellsWhenOut;

/** Shopify gives every product a variant. One that has only the default is sold as it is. */
export function toProductSnapshots({ id, title, variants, hasAllVariants, ...product }: Product): ProductSnapshot[] {
  const { categories, ...shared } = { ...product, productId: id };
  const item = (variant: Variant) => ({
    ...shared,
    variantId: variant.id,
    sku: variant.sku,
    price: variant.price,
    imageUrl: variant.imageUrl ?? product.imageUrl,
    inStock: isInStock(variant),
    stock: variant.stock,
  });
  const only = variants.length === 1 ? variants[0] : undefined;
  if (only && (only.title ?? DEFAULT_VARIANT) === DEFAULT_VARIANT)
    return [{ ...item(only), kind: "simple", name: title, categories }];

  const prices = variants.flatMap(({ price }) => price ?? []);
  const counts = variants.flatMap(({ stock }) => (stock === undefined ? [] : Math.max(0, stock)));
  return [
    {
      ...shared,
      kind: "parent",
      name: title,
      categories,
      price: prices.length > 0 ? Math.min(...prices) : undefined,
      inStock: variants.some(isInStock),
      stock: hasAllVariants && counts.length === variants.length ? sum(counts) : undefined,
      variantIds: hasAllVariants ? variants.map((variant) => variant.id) : undefined,
    },
    ...variants.map((variant): ProductSnapshot => ({
      ...item(variant),
      kind: "variant",
      name: variant.title ?? title,
      url: product.url && `${product.url}?variant=${variant.id}`,
    })),
  ];
}
