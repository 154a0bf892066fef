import { z } from "zod";
import { defineNode } from "@/sdk/define-node";

export const note = defineNode({
  type: "note",
  label: "Sticky note",
  description: "A note for whoever reads the flow. It does not run.",
  category: "note",
  icon: "sticky-note",
  settings: z.object({
    text: z.string().max(5_000).default("").meta({ title: "Note", widget: "literal", multiline: true }),
  }),
  exits: [],
  summary: ({ text }) => text,
});
