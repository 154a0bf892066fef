import { z } from "zod";
import {
  after,
  describeDuration,
  durationFields,
  inZone,
  nextLocalTime,
  timeOfDaySchema,
  withinLongestWait,
} from "@/flow/time";
import { defineNode } from "@/sdk/define-node";

const settingsSchema = z
  .object({
    ...durationFields,
    at: timeOfDaySchema
      .optional()
      .meta({ title: "Then until", description: "A time of day in the contact's zone.", widget: "time" }),
  })
  .check(withinLongestWait);
type Settings = z.infer<typeof settingsSchema>;

function describe(settings: Settings): string {
  const until = settings.at && `until ${settings.at.replace(/^0(?=\d)/, "")} their time`;
  if (until && settings.duration === 0) return until;
  return describeDuration(settings) + (until ? `, then ${until}` : "");
}

function wakeTime(settings: Settings, now: Date, zone: string): Date {
  if (!settings.at) return after(now, settings);
  // Whole days are calendar days here, or a clock change could push the wait past that day's time.
  const earliest =
    settings.unit === "days" && Number.isInteger(settings.duration)
      ? new Date(inZone(now, zone).add({ days: settings.duration }).epochMilliseconds)
      : after(now, settings);
  return nextLocalTime(earliest, settings.at, zone);
}

export const delay = defineNode({
  type: "delay",
  label: "Delay",
  description: "Waits for a length of time, and then, if you like, until a time of day where the contact lives.",
  category: "logic",
  icon: "clock",
  settings: settingsSchema,
  summary: (settings) => `Wait ${describe(settings)}`,
  decide({ settings, now, timezone }) {
    const sleepUntil = wakeTime(settings, now, timezone);
    return {
      sleepUntil,
      reason: `A wait of ${describe(settings)}${settings.at ? ` (${timezone})` : ""}.`.replace("of until", "until"),
    };
  },
});
