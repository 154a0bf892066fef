import { z } from "zod";
import { after, describeDuration, durationSchema, toMilliseconds, UNIT_MS } from "@/flow/time";
import { defineNode } from "@/sdk/define-node";

const WHOM = { managers: "a manager", owners: "an owner", person: "one person" };

const settings = z
  .object({
    title: z.string().min(1).max(500).meta({ title: "Title", description: "What the manager sees in their inbox." }),
    details: z.string().max(200_000).optional().meta({ title: "Details", widget: "long-text" }),
    assignTo: z
      .enum(["managers", "owners", "person"])
      .default("managers")
      .meta({ title: "Who decides", labels: { managers: "Any manager", owners: "An owner", person: "One person" } }),
    assigneeId: z
      .guid("must be a member's id")
      .optional()
      .meta({
        title: "Person",
        description: "An owner can always decide. If this person leaves, any manager can.",
        widget: "approver",
        showWhen: { assignTo: "person" },
      }),
    remindEvery: durationSchema
      .optional()
      .meta({ title: "Remind every", description: "In their digest email, until they decide." }),
    timeout: durationSchema.optional().meta({ title: "Give up after" }),
  })
  .superRefine(({ assignTo, assigneeId, remindEvery }, context) => {
    if (assignTo === "person" && !assigneeId)
      context.addIssue({ code: "custom", path: ["assigneeId"], message: "is needed" });
    if (remindEvery && toMilliseconds(remindEvery) < UNIT_MS.hours)
      context.addIssue({ code: "custom", path: ["remindEvery"], message: "must be an hour or more" });
  });

export const approval = defineNode({
  type: "approval",
  label: "Approval",
  description: "Asks a manager, and waits for their decision.",
  category: "logic",
  icon: "user-check",
  settings,
  exits: ["approved", "rejected", { id: "timeout", label: "Timed out" }],
  summary: ({ assignTo, timeout }) =>
    `Ask ${WHOM[assignTo]} to approve${timeout ? ` within ${describeDuration(timeout)}` : ""}`,
  decide: ({ settings: { title, details, assignTo, assigneeId, remindEvery, timeout }, now }) => ({
    approval: {
      title,
      details,
      until: timeout && after(now, timeout),
      assigneeId: assignTo === "person" ? assigneeId : undefined,
      assigneeRole: assignTo === "owners" ? "owner" : undefined,
      remindEvery,
    },
    reason: "Waiting for a manager's decision.",
  }),
});
