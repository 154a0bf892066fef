import type { ProductFilter, ProductKeys } from "../facts";
import { productKey } from "./reorder-intervals";

/** The lists come from settings and rules, which never change, so one set serves every run. */
const sets = new WeakMap<readonly string[], ReadonlySet<string | null>>();

function setOf(list: readonly string[] | undefined): ReadonlySet<string | null> | undefined {
  if (!list?.length) return undefined;
  if (!sets.has(list)) sets.set(list, new Set(list));
  return sets.get(list);
}

/** Tests whether an item's SKU (failing that, its product id), its parent or one of its categories is listed. */
export function productMatcher(filter: ProductFilter): (item: ProductKeys) => boolean {
  const skus = setOf(filter.skus);
  const categories = setOf(filter.categories);
  return (item) =>
    (!!skus &&
      (skus.has(productKey(item)) || skus.has(item.catalogueSku ?? null) || skus.has(item.parentSku ?? null))) ||
    (!!categories && (categories.has(item.category) || !!item.categories?.some((name) => categories.has(name))));
}
