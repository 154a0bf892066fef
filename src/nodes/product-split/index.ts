import { z } from "zod";
import type { Names } from "@/flow/facts";
import { capitalise, formatList, truncateText } from "@/flow/format-text";
import { productMatcher } from "@/flow/orders/product-matcher";
import type { Line } from "@/flow/orders/refunded-lines";
import { describeProducts } from "@/flow/rules/describe-rule";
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

const MAX_NAME_LENGTH = 40;

/** A branch's display name: its label, else a hand-written id, else its products. The builder's ids start `exit-`. */
function nameOf({ id, label, categories = [], skus = [] }: z.infer<typeof branchSchema>, names?: Names): string {
  if (label) return label;
  if (!String(id).startsWith("exit-")) return capitalise(String(id));
  // Every run asks for the exits, so read no more of the lists than can fit in a name.
  const products = skus.slice(0, MAX_NAME_LENGTH).map((sku) => names?.product(sku) ?? sku);
  return (
    truncateText([...categories.slice(0, MAX_NAME_LENGTH), ...products].join(", "), MAX_NAME_LENGTH) || "New branch"
  );
}

export const productSplit = defineNode({
  type: "product-split",
  label: "Product split",
  description:
    "Branches on what is in the order, and passes on the items that matched. The first branch that matches wins.",
  category: "logic",
  icon: "split",
  settings: z.object({ branches: z.array(branchSchema).min(1).max(50).meta({ title: "Branches" }) }),
  exits: ({ branches = [] }, names) => [
    ...branches.map((branch) => ({ id: branch.id, label: nameOf(branch, names) })),
    { id: "other", label: "Anything else" },
  ],
  summary: ({ branches }, names) =>
    `Did they buy ${formatList(
      branches.map((branch) => branch.label || describeProducts(branch, names)),
      "or",
    )}?`,
  decide({ settings, order, orderLines }) {
    if (!order) return { exit: "other", reason: "No order started this run." };
    const matching = (lines: Line[]) =>
      settings.branches
        .map((branch) => {
          const isListed = productMatcher(branch);
          return { branch, matched: lines.filter(({ item }) => isListed(item)) };
        })
        .filter(({ matched }) => matched.length > 0);
    const { kept } = orderLines();
    let found = matching(kept);
    // If only refunded lines match, take their branch anyway. The run then ends, as if the refund had come just after.
    if (found.length === 0 && kept.length < order.items.length)
      found = matching(order.items.map((item, position) => ({ item, position })));
    const [first] = found;
    if (!first) return { exit: "other", branches: [], reason: "Nothing in the order matched a branch." };
    const products = formatList(
      first.matched.map(({ item }) => item.name ?? item.sku ?? item.category ?? "an item"),
      "and",
    );
    return {
      exit: first.branch.id,
      branches: found.map(({ branch, matched }) => ({ id: branch.id, lines: matched.map(({ position }) => position) })),
      reason: `Took the ${nameOf(first.branch)} branch, because the order had ${products}.`,
    };
  },
});
