import { z } from "zod";
import { after, describeDuration, durationSchema } from "@/flow/time";
import { defineNode } from "@/sdk/define-node";

export const approval = defineNode({
  type: "approval",
  label: "Approval",
  description: "Asks a manager, and waits for their decision.",
  category: "logic",
  icon: "user-check",
  settings: z.object({
    title: z.string().min(1).max(500).meta({ title: "Title", description: "What the manager sees in their inbox." }),
    details: z.string().max(200_000).optional().meta({ title: "Details", widget: "long-text" }),
    timeout: durationSchema.optional().meta({ title: "Give up after" }),
  }),
  exits: ["approved", "rejected", { id: "timeout", label: "Timed out" }],
  summary: ({ timeout }) => `Ask a manager to approve${timeout ? ` within ${describeDuration(timeout)}` : ""}`,
  decide: ({ settings: { title, details, timeout }, now }) => ({
    approval: { title, details, until: timeout && after(now, timeout) },
    reason: "Waiting for a manager's decision.",
  }),
});
