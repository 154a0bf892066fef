import { z } from "zod";
import { describeSchedule, isSchedule } from "@/flow/schedule";
import { timeZoneSchema } from "@/flow/time";
import { defineNode } from "@/sdk/define-node";
import { describeEntry, entryFields, hasReentryPeriod } from "../entry-settings";

const { reentry, reentryPeriod } = entryFields;

export const scheduleTrigger = defineNode({
  type: "schedule-trigger",
  label: "Schedule",
  description: "Starts a run at set times: one with no contact, or one for each contact in a segment.",
  category: "trigger",
  icon: "calendar-clock",
  settings: z
    .object({
      cron: z
        .string()
        .max(200)
        .refine(isSchedule, "must be a cron schedule of five fields that comes round, such as 0 9 * * 1")
        .meta({ title: "Schedule", widget: "schedule" }),
      timezone: timeZoneSchema
        .optional()
        .meta({ title: "Time zone", description: "Your shop's unless you choose another.", widget: "timezone" }),
      segmentId: z.string().optional().meta({ title: "For each contact in", widget: "segment" }),
      reentry,
      reentryPeriod,
    })
    .check(hasReentryPeriod),
  output: z.object({ scheduledAt: z.string() }),
  summary: (settings, names) =>
    describeSchedule(settings.cron) +
    (settings.segmentId
      ? `, for everyone in ${names.segment(settings.segmentId) ?? "a missing segment"}${describeEntry(settings, names)}`
      : ""),
  startsOn: (settings) => ({
    ...settings,
    on: "schedule",
    audience: settings.segmentId ? { segment: settings.segmentId } : undefined,
  }),
});
