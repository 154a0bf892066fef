import { z } from "zod";
import { id } from "../payload";
import type { PartShelf } from "../store-api";
import { decodedText, optionalId } from "./fields";

export const categorySchema = z.object({ id, name: decodedText, parent: optionalId });

type Category = z.infer<typeof categorySchema>;

export const shelveCategories = (shelf: PartShelf, categories: Category[]): Promise<void> =>
  shelf.put(categories.map((value) => ({ parentId: value.id, partId: `category-${value.id}`, position: 0, value })));

/** The names of the categories above each of these, nearest first. */
export async function findAncestors(shelf: PartShelf, categoryIds: string[]): Promise<Map<string, string[]>> {
  const tree = new Map<string | undefined, Category | undefined>();
  for (let wanted = [...new Set(categoryIds)]; wanted.length > 0;) {
    const found = await shelf.get(wanted);
    for (const one of wanted) tree.set(one, categorySchema.safeParse(found.get(one)?.[0]).data);
    wanted = [...new Set(wanted.flatMap((one) => tree.get(one)?.parent ?? []))].filter((one) => !tree.has(one));
  }
  const namesAbove = (categoryId: string): string[] => {
    const above = new Set<Category>();
    for (let one = tree.get(tree.get(categoryId)?.parent); one && !above.has(one); one = tree.get(one.parent))
      above.add(one);
    return [...above].flatMap(({ name }) => name ?? []);
  };
  return new Map(categoryIds.map((categoryId) => [categoryId, namesAbove(categoryId)]));
}
