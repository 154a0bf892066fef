import { z } from "zod";
import type { Names } from "@/flow/facts";
import type { EntrySettings } from "@/flow/node-type";
import { describeRule } from "@/flow/rules/describe-rule";
import { ruleSchema } from "@/flow/rules/rule";
import { describeDuration, durationSchema } from "@/flow/time";

/** The settings that every trigger with a contact shares. */
export const entryFields = {
  audience: ruleSchema.optional().meta({ title: "Audience", description: "Only contacts who match this rule enter." }),
  reentry: z
    .enum(["always", "once", "not-while-inside", "after-period"])
    .default("always")
    .meta({
      title: "Re-entry",
      description: "Whether a contact who has entered before can enter again.",
      labels: {
        always: "Every time",
        once: "Only once",
        "not-while-inside": "Not while inside",
        "after-period": "After a period",
      },
    }),
  reentryPeriod: durationSchema.optional().meta({ title: "Re-entry period", showWhen: { reentry: "after-period" } }),
};

export const hasReentryPeriod = z.refine<EntrySettings>(
  ({ reentry, reentryPeriod }) => reentry !== "after-period" || reentryPeriod !== undefined,
  { path: ["reentryPeriod"], message: "is needed" },
);

/** The end of a trigger's sentence: ", if they are in VIP, once each". */
export function describeEntry({ audience, reentry, reentryPeriod }: EntrySettings, names: Names): string {
  return [
    audience && `, if ${describeRule(audience, names)}`,
    reentry === "once" && ", once each",
    reentry === "not-while-inside" && ", unless already inside",
    reentry === "after-period" && reentryPeriod && `, at most every ${describeDuration(reentryPeriod)}`,
  ]
    .filter(Boolean)
    .join("");
}
