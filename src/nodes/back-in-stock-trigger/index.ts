import { z } from "zod";
import { PRODUCT_EVENTS } from "@/flow/facts";
import { defineNode } from "@/sdk/define-node";
import { describeEntry, entryFields, hasReentryPeriod } from "../entry-settings";

export const backInStockTrigger = defineNode({
  type: "back-in-stock-trigger",
  label: "Back in stock",
  description:
    "Starts a run, once, for each person who asked about a product that has come back. The run has the product.",
  category: "trigger",
  icon: "package-check",
  tags: ["restock", "waiting list"],
  settings: z.object(entryFields).check(hasReentryPeriod),
  summary: (settings, names) => `When a product they asked about is back${describeEntry(settings, names)}`,
  startsOn: (settings) => ({ ...settings, on: "event", name: PRODUCT_EVENTS.back }),
});
