import { z } from "zod";
import { PURCHASE_EVENT } from "@/flow/facts";
import { defineNode } from "@/sdk/define-node";
import { describeEntry, entryFields, hasReentryPeriod } from "../entry-settings";

export const purchaseTrigger = defineNode({
  type: "purchase-trigger",
  label: "Purchase",
  description: "Starts a run when a contact completes an order.",
  category: "trigger",
  icon: "shopping-bag",
  settings: z.object(entryFields).check(hasReentryPeriod),
  summary: (settings, names) => `When someone buys${describeEntry(settings, names)}`,
  startsOn: (settings) => ({ ...settings, on: "event", name: PURCHASE_EVENT }),
});
