import { z } from "zod";
import { defineNode } from "@/sdk/define-node";
import { describeEntry, entryFields, hasReentryPeriod } from "../entry-settings";

export const eventTrigger = defineNode({
  type: "event-trigger",
  label: "Event",
  description: "Starts a run when a contact does something that your site or app reports.",
  category: "trigger",
  icon: "zap",
  settings: z
    .object({ event: z.string().trim().min(1).max(200).meta({ title: "Event", widget: "event" }), ...entryFields })
    .check(hasReentryPeriod),
  summary: (settings, names) => `When “${settings.event}” happens${describeEntry(settings, names)}`,
  startsOn: ({ event, ...entry }) => ({ ...entry, on: "event", name: event }),
});
