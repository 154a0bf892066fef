import { z } from "zod";
import { defineNode } from "@/sdk/define-node";

export const end = defineNode({
  type: "end",
  label: "End",
  description: "Completes the run. An exit that leads nowhere does the same; this one can say why.",
  category: "logic",
  icon: "circle-stop",
  settings: z.object({
    reason: z.string().max(500).optional().meta({ title: "Reason", description: "Shown on the run's last step." }),
  }),
  exits: [],
  summary: ({ reason }) => (reason ? `End: ${reason}` : "End the run"),
  decide: ({ settings }) => ({ reason: settings.reason || "The flow ends here." }),
});
