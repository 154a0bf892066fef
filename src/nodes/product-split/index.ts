import { z } from "zod";
import { isOneOf, type Names } from "@/flow/facts";
import { describeProducts } from "@/flow/rules/describe-rule";
import { capitalised, listed, shortened } from "@/flow/words";
import { defineNode } from "@/sdk/define-node";

const keys = z.array(z.string().max(200)).max(5_000).optional();

const branchSchema = z
  .object({
    id: z.string().min(1).max(100).meta({ title: "Id", widget: "exit-id" }),
    label: z.string().max(100).optional().meta({ title: "Name", widget: "literal" }),
    skus: keys.meta({ title: "Products", widget: "products" }),
    categories: keys.meta({ title: "Categories", widget: "categories" }),
  })
  .refine(({ skus, categories }) => !!skus?.length || !!categories?.length, "needs a product or a category");

/** An id that someone wrote makes a name. One that the builder generated does not. */
function nameOf({ id, label, categories = [], skus = [] }: z.infer<typeof branchSchema>, names?: Names): string {
  if (label) return label;
  if (!String(id).startsWith("exit-")) return capitalised(String(id));
  return shortened([...categories, ...skus.map((sku) => names?.product(sku) ?? sku)].join(", "), 40) || "New branch";
}

export const productSplit = defineNode({
  type: "product-split",
  label: "Product split",
  description: "Branches on what is in the order. The first branch that matches wins.",
  category: "logic",
  icon: "split",
  settings: z.object({ branches: z.array(branchSchema).min(1).max(50).meta({ title: "Branches" }) }),
  exits: ({ branches = [] }, names) => [
    ...branches.map((branch) => ({ id: branch.id, label: nameOf(branch, names) })),
    { id: "other", label: "Anything else" },
  ],
  summary: ({ branches }, names) =>
    `Did they buy ${listed(
      branches.map((branch) => branch.label || describeProducts(branch, names)),
      "or",
    )}?`,
  decide({ settings, order }) {
    if (!order) return { exit: "other", reason: "No order started this run." };
    for (const branch of settings.branches) {
      const matched = order.items.filter((item) => isOneOf(item, branch));
      if (matched.length === 0) continue;
      const products = listed(
        matched.map((item) => item.name ?? item.sku ?? item.category ?? "an item"),
        "and",
      );
      return { exit: branch.id, reason: `Took the ${nameOf(branch)} branch, because the order had ${products}.` };
    }
    return { exit: "other", reason: "Nothing in the order matched a branch." };
  },
});
