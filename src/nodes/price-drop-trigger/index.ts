import { z } from "zod";
import { PRODUCT_EVENTS } from "@/flow/facts";
import type { Rule } from "@/flow/rules/rule";
import { defineNode } from "@/sdk/define-node";
import { describeEntry, entryFields, hasReentryPeriod } from "../entry-settings";

export const priceDropTrigger = defineNode({
  type: "price-drop-trigger",
  label: "Price drop",
  description:
    "Starts a run when the price falls of a product that someone lately viewed or left in a basket, and has not bought. The run has the product.",
  category: "trigger",
  icon: "badge-percent",
  tags: ["sale", "cheaper", "discount"],
  settings: z
    .object({
      minPercent: z
        .int()
        .min(1)
        .max(99)
        .optional()
        .meta({ title: "Smallest fall, in percent", description: "Any fall, if it is left empty." }),
      ...entryFields,
    })
    .check(hasReentryPeriod),
  summary: (settings, names) =>
    `When a product they looked at gets ${settings.minPercent ? `at least ${settings.minPercent}% ` : ""}cheaper${describeEntry(settings, names)}`,
  startsOn({ minPercent, audience, ...entry }) {
    const isLarge: Rule[] = minPercent ? [{ field: "event.properties.percent", op: "gte", value: minPercent }] : [];
    const all = [...isLarge, ...(audience ? [audience] : [])];
    return { ...entry, audience: minPercent ? { all } : audience, on: "event", name: PRODUCT_EVENTS.cheaper };
  },
});
