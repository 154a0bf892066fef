import { z } from "zod";
import { UNIT_MS } from "@/flow/time";
import type { Tenant } from "@/server/platform/db";

function daysFrom(least: number): z.ZodDefault<z.ZodNullable<z.ZodInt>> {
  const range = `must be a whole number of days from ${least} to 3,650`;
  return z.int(range).min(least, range).max(3_650, range).nullable().default(null);
}

/** Retention periods in days. Null means keep forever. */
export const retentionSchema = z.object({
  eventDays: daysFrom(1),
  stepDays: daysFrom(1),
  messageBodyDays: daysFrom(1),
  /** Bounces, clicks and the brake all need a recent message to be there. */
  runDays: daysFrom(30),
});

export type Retention = z.infer<typeof retentionSchema>;

export const retentionOf = ({ retention }: Tenant): Retention => retentionSchema.parse(retention);

export const retentionCutoff = (now: Date, days: number): Date => new Date(now.getTime() - days * UNIT_MS.days);
