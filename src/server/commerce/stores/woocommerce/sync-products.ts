import { z } from "zod";
import { id } from "../payload";
import type { ReadRequest, StoreAccess, StorePage } from "../store-api";
import { categorySchema, findAncestors, shelveCategories } from "./category-tree";
import { type ShopIds, shopIds } from "./fields";
import { changedSince, LIST_START, placeSchema, readList } from "./read-list";
import { productSchema, readProduct } from "./read-product";
import { ShopClient } from "./shop-client";
import { NoSuchRoute } from "./shop-errors";

const cursorSchema = z.object({
  step: z.enum(["categories", "products", "bin", "variations", "parents"]).default("categories"),
  place: placeSchema.default(LIST_START),
  /** In the step `parents`: those whose variations are still to read, and the place in the first one's. */
  parentIds: z.array(z.string()).default([]),
  inParent: placeSchema.default(LIST_START),
  isLastOfParents: z.boolean().default(false),
});

type Cursor = z.infer<typeof cursorSchema>;
type Reading = Omit<ReadRequest, "cursor"> & Cursor & { client: ShopClient; ids: ShopIds };

const idSchema = z.object({ id });
const VARIATIONS = { noun: "Variation", schema: productSchema };

async function readCategories({ client, step, place, shelf }: Reading): Promise<StorePage> {
  const list = { path: "products/categories", noun: "Category", schema: categorySchema };
  const { items, next, unreadable } = await readList(client, list, place);
  await shelveCategories(shelf, items);
  return { cursor: next ? { step, place: next } : { step: "products" }, unreadable };
}

async function readProducts({ client, ids, step, place, since, shelf }: Reading): Promise<StorePage> {
  const list = { path: "products", noun: "Product", schema: productSchema, query: changedSince(since) };
  const { items, next, total, unreadable } = await readList(client, list, place);
  const categoryIds = items.flatMap(({ categories }) => categories.map((category) => category.id));
  const ancestors = await findAncestors(shelf, categoryIds);
  return {
    products: items.map((product) => readProduct(product, ids, ancestors)),
    // After a whole reading, what it did not show is taken off sale anyway.
    cursor: next ? { step, place: next } : { step: since ? "bin" : "variations" },
    total,
    unreadable,
  };
}

async function readBin({ client, ids, step, place, since }: Reading): Promise<StorePage> {
  const query = { status: "trash", ...changedSince(since) };
  const { items, next } = await readList(client, { path: "products", noun: "Product", schema: idSchema, query }, place);
  return {
    removedProducts: { productIds: items.map((product) => ids.prefixed(product.id)) },
    cursor: next ? { step, place: next } : { step: "variations" },
  };
}

async function readVariations({ client, ids, step, place, since }: Reading): Promise<StorePage> {
  try {
    const list = { ...VARIATIONS, path: "variations", query: changedSince(since) };
    const { items, next, unreadable } = await readList(client, list, place);
    const products = items.flatMap((one) => (one.parent_id ? readProduct({ ...one, type: "variation" }, ids) : []));
    return { products, cursor: next && { step, place: next }, unreadable };
  } catch (error) {
    if (error instanceof NoSuchRoute) return { cursor: { step: "parents" } };
    throw error;
  }
}

/** Older shops have no list of all variations, and are asked product by product. */
async function readByParent(reading: Reading): Promise<StorePage> {
  const { client, ids, step, place, since, parentIds, inParent, isLastOfParents } = reading;
  const [parentId, ...others] = parentIds;
  if (!parentId) {
    if (isLastOfParents) return { cursor: null };
    const query = { type: "variable", ...changedSince(since) };
    const { items, next } = await readList(
      client,
      { path: "products", noun: "Product", schema: idSchema, query },
      place,
    );
    return { cursor: { step, place: next ?? place, parentIds: items.map((one) => one.id), isLastOfParents: !next } };
  }
  const path = `products/${encodeURIComponent(parentId)}/variations`;
  const { items, next, unreadable } = await readList(client, { ...VARIATIONS, path }, inParent);
  return {
    products: items.map((one) => readProduct({ ...one, type: "variation", parent_id: parentId }, ids)),
    cursor: { step, place, isLastOfParents, parentIds: next ? parentIds : others, inParent: next ?? LIST_START },
    unreadable,
  };
}

const STEPS = {
  categories: readCategories,
  products: readProducts,
  bin: readBin,
  variations: readVariations,
  parents: readByParent,
};

export function syncProducts(access: StoreAccess, { cursor, ...request }: ReadRequest): Promise<StorePage> {
  const reading = {
    ...request,
    ...cursorSchema.parse(cursor ?? {}),
    client: new ShopClient(access),
    ids: shopIds(access),
  };
  return STEPS[reading.step](reading);
}
