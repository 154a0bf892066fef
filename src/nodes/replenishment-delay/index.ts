import { z } from "zod";
import { pluralise } from "@/flow/format-text";
import { namesOf } from "@/flow/orders/matched-items";
import { productKey } from "@/flow/orders/reorder-intervals";
import { timeOfDaySchema } from "@/flow/time";
import { defineNode } from "@/sdk/define-node";
import { wakeTime } from "../delay/wake-time";

export const replenishmentDelay = defineNode({
  type: "replenishment-delay",
  label: "Replenishment delay",
  description:
    "Waits as long as your customers usually take to buy the product again. If this one reorders it, the run ends.",
  category: "logic",
  icon: "refresh-cw",
  tags: ["reorder", "restock", "wait"],
  settings: z.object({
    daysBefore: z
      .int()
      .min(0)
      .max(365)
      .default(0)
      .meta({ title: "Days early", description: "Ends the wait this long before the usual reorder." }),
    minimumSample: z
      .int()
      .min(1)
      .max(10_000)
      .default(10)
      .meta({ title: "Reorders needed", description: "A product's own interval is used once it has this many." }),
    fallbackDays: z
      .int()
      .min(1)
      .max(730)
      .default(30)
      .meta({ title: "Days to assume otherwise", description: "The interval of a product with fewer reorders." }),
    at: timeOfDaySchema
      .optional()
      .meta({ title: "Then until", description: "A time of day in the contact's zone.", widget: "time" }),
  }),
  output: z.object({
    reorder: z.object({ product: z.string().nullable(), days: z.number(), sample: z.number() }),
  }),
  summary: ({ daysBefore }) =>
    `Wait until ${daysBefore ? `${pluralise(daysBefore, "day")} before ` : ""}they usually reorder`,
  decide({ settings, order, orderLines, reorderInterval, now, timezone }) {
    const { daysBefore, minimumSample, fallbackDays, at } = settings;
    const { matched } = orderLines();
    // If no lines are left after refunds, use the refunded ones. The interpreter then ends the run as refunded.
    const lines = matched.length ? matched : (order?.items ?? []).map((item, position) => ({ item, position }));
    const measured = lines.flatMap(({ item }) => {
      const key = productKey(item);
      const interval = key === null ? undefined : reorderInterval(key);
      return interval ? [{ key, ...interval }] : [];
    });
    const [soonest] = measured
      .filter(({ sample }) => sample >= minimumSample)
      .sort((one, other) => one.days - other.days);
    const reminderLines = soonest ? lines.filter(({ item }) => productKey(item) === soonest.key) : lines;
    const product = namesOf(reminderLines.map(({ item }) => item)) || null;
    const days = soonest?.days ?? fallbackDays;
    const sample = soonest?.sample ?? measured.reduce((most, interval) => Math.max(most, interval.sample), 0);
    const duration = Math.max(1, days - daysBefore);
    const basis = soonest
      ? `${product} is usually bought again after ${pluralise(days, "day")}, going by ${pluralise(sample, "reorder")}`
      : `${pluralise(days, "day")} is assumed for ${product ?? "a run with no products"}, with ${pluralise(sample, "reorder")} of the ${minimumSample} needed`;
    return {
      data: { reorder: { product, days, sample } },
      replenishes: reminderLines.map(({ position }) => position),
      sleepUntil: wakeTime({ duration, unit: "days", at }, now, timezone),
      reason: `A wait of ${pluralise(duration, "day")}${at ? `, then until ${at} (${timezone})` : ""}: ${basis}.`,
    };
  },
});
