import { z } from "zod";
import { defineNode } from "@/sdk/define-node";

export const campaignTrigger = defineNode({
  type: "campaign-trigger",
  label: "One-off campaign",
  description:
    "Starts a run, once, for everyone who is in a segment at a set time. If the flow goes live later than that, it starts then.",
  category: "trigger",
  icon: "megaphone",
  settings: z.object({
    segmentId: z.string().min(1).meta({ title: "Segment", widget: "segment" }),
    sendAt: z.iso
      .datetime({ offset: true, error: "must be a date and a time" })
      .meta({ title: "When", widget: "moment" }),
  }),
  output: z.object({ scheduledAt: z.string() }),
  summary: ({ segmentId }, names) => `Once, for everyone in ${names.segment(segmentId) ?? "a missing segment"}`,
  startsOn: ({ segmentId, sendAt }) => ({ on: "once", at: sendAt, segmentId, audience: { segment: segmentId } }),
});
