import { normaliseName } from "@/server/audience";

/** For each format, the headers under which each value may stand. The first that a file has is the one that is read. */
const COLUMNS = {
  shopify: {
    handle: ["Handle", "URL handle"],
    name: ["Title"],
    price: ["Variant Price", "Price"],
    sku: ["Variant SKU", "SKU"],
    type: ["Type"],
    collection: ["Collection"],
    categories: ["Product Category"],
    published: ["Published", "Published on online store"],
    status: ["Status"],
    option1: ["Option1 Value"],
    option2: ["Option2 Value"],
    option3: ["Option3 Value"],
    tracker: ["Variant Inventory Tracker", "Inventory tracker"],
    stock: ["Variant Inventory Qty", "Inventory quantity"],
    policy: ["Variant Inventory Policy", "Inventory policy", "Continue selling when out of stock"],
    imageUrl: ["Image Src", "Product image URL"],
    variantImage: ["Variant Image", "Variant image URL"],
  },
  woocommerce: {
    price: ["Regular price"],
    name: ["Name"],
    id: ["ID"],
    sku: ["SKU"],
    type: ["Type"],
    published: ["Published"],
    salePrice: ["Sale price"],
    saleStart: ["Date sale price starts"],
    saleEnd: ["Date sale price ends"],
    inStock: ["In stock?"],
    stock: ["Stock"],
    categories: ["Categories"],
    imageUrl: ["Images"],
    parentSku: ["Parent"],
    members: ["Grouped products"],
    url: ["External URL"],
  },
  google: {
    id: ["id"],
    name: ["title"],
    price: ["price"],
    salePrice: ["sale_price"],
    salePeriod: ["sale_price_effective_date"],
    parentSku: ["item_group_id"],
    categories: ["product_type"],
    googleCategory: ["google_product_category"],
    url: ["link"],
    imageUrl: ["image_link"],
    inStock: ["availability"],
  },
  table: {
    sku: ["sku"],
    name: ["name", "title", "product name"],
    price: ["price"],
    parentSku: ["parentSku", "parent"],
    categories: ["categories", "category"],
    currency: ["currency"],
    url: ["url", "link"],
    imageUrl: ["imageUrl", "image"],
    inStock: ["inStock"],
    stock: ["stock"],
    removed: ["removed"],
  },
};

export type ProductFormat = keyof typeof COLUMNS;
export type ProductColumn = { [Format in ProductFormat]: keyof (typeof COLUMNS)[Format] }[ProductFormat];

/** A feed's headers may have the prefix that its XML form has, and a table's may end in a unit: "Price (EUR)". */
export const headerKey = (header: string): string =>
  normaliseName(header.slice(0, 200).replace(/^g:|\([^(]*\)$/gi, ""));

export const PRODUCT_HEADERS = new Set(
  Object.values(COLUMNS).flatMap((columns) => Object.values(columns).flat().map(headerKey)),
);

/** Where each of a format's values stands among these headers. */
export function findColumns(format: ProductFormat, headers: string[]): Map<ProductColumn, number> {
  const keys = headers.map(headerKey);
  const found = new Map<ProductColumn, number>();
  for (const [column, names] of Object.entries(COLUMNS[format]) as [ProductColumn, string[]][]) {
    const index = names.map((name) => keys.indexOf(headerKey(name))).find((at) => at >= 0);
    if (index !== undefined) found.set(column, index);
  }
  return found;
}

export function recogniseFormat(headers: string[]): ProductFormat | undefined {
  const has = (format: ProductFormat, ...needed: ProductColumn[]): boolean =>
    needed.every((column) => findColumns(format, headers).has(column));
  if (has("shopify", "handle", "name", "price")) return "shopify";
  if (has("woocommerce", "name", "price") && !has("table", "price")) return "woocommerce";
  const isFeed = has("google", "id", "name", "price");
  if (isFeed && (has("google", "inStock") || has("google", "imageUrl"))) return "google";
  if (has("table", "sku", "name", "price")) return "table";
  return isFeed ? "google" : undefined;
}
