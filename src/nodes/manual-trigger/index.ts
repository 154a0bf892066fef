import { z } from "zod";
import { defineNode } from "@/sdk/define-node";

export const manualTrigger = defineNode({
  type: "manual-trigger",
  label: "Manual",
  description: "Starts a run when someone presses Run, or calls the API.",
  category: "trigger",
  icon: "play",
  settings: z.object({
    sampleData: z.record(z.string(), z.unknown()).default({}).meta({
      title: "Sample data",
      description: "What a run starts with when it is given nothing else.",
      widget: "json",
    }),
  }),
  summary: () => "When someone presses Run",
  startsOn: ({ sampleData }) => ({ on: "manual", sample: sampleData }),
});
