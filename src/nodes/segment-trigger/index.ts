import { z } from "zod";
import { SEGMENT_EVENTS } from "@/flow/facts";
import { defineNode } from "@/sdk/define-node";
import { describeEntry, entryFields, hasReentryPeriod } from "../entry-settings";

export const segmentTrigger = defineNode({
  type: "segment-trigger",
  label: "Segment",
  description:
    "Starts a run when a contact enters or leaves a segment. Those who are in it already, and imports, start none.",
  category: "trigger",
  icon: "users",
  settings: z
    .object({
      segmentId: z.string().min(1).meta({ title: "Segment", widget: "segment" }),
      change: z
        .enum(["entered", "left"])
        .default("entered")
        .meta({ title: "When a contact", labels: { entered: "Enters it", left: "Leaves it" } }),
      ...entryFields,
    })
    .check(hasReentryPeriod),
  summary: (settings, names) =>
    `When someone ${settings.change === "entered" ? "enters" : "leaves"} ${names.segment(settings.segmentId) ?? "a missing segment"}${describeEntry(settings, names)}`,
  startsOn: ({ change, ...settings }) => ({ ...settings, on: "event", name: SEGMENT_EVENTS[change] }),
});
