import { edgesThrough, FIRST_ITEM, hasBoughtSince, inARow, letter, purchaseWithin, waitDays } from "./parts";
import type { Starter } from "./starter";
import { itemFrom, topCategories } from "./top-categories";

export const replenishment: Starter = {
  key: "replenishment",
  name: "Replenishment reminder",
  description: "A nudge 30 days after a purchase from your top category, unless they have restocked.",
  icon: "refresh-cw",
  async build(scope) {
    const [category] = await topCategories(scope, 1);
    // Every purchase enters and ends the run before it, so the month counts from the latest.
    const start = { id: "bought", type: "purchase-trigger", config: { reentry: "always" } };
    const month = waitDays("month", 30);
    const reminder = letter("reminder", "Running low?", [
      `We hope you have been enjoying ${category ? itemFrom(category) : FIRST_ITEM}. It has been about a month, so you may be near the end of it.`,
      "If so, now is a good time to order more, before you have to go without. Still have plenty? Then there is nothing to do.",
    ]);
    const goal = purchaseWithin(45);
    if (!category) return { ...inARow(start, month, reminder), settings: { exitRule: hasBoughtSince(), goal } };

    const products = { categories: [category] };
    const which = {
      id: "which",
      type: "product-split",
      config: { branches: [{ id: "runs_out", label: category, ...products }] },
    };
    return {
      nodes: [start, which, month, reminder],
      edges: [
        ...edgesThrough("bought", "which"),
        { source: "which", exit: "runs_out", target: "month" },
        ...edgesThrough("month", "reminder"),
      ],
      settings: { exitRule: hasBoughtSince(products), goal },
    };
  },
};
