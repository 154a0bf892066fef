import { z } from "zod";
import { timeOfDaySchema } from "@/flow/time";
import type { Tenant, TenantScope } from "@/server/platform/db";

export const MAX_ATTRIBUTION_DAYS = 90;

const text = (length: number): z.ZodOptional<z.ZodString> => z.string().trim().max(length).optional();

export const messagingSchema = z.object({
  brand: z
    .object({
      logoUrl: z
        .url({ protocol: /^https?$/ })
        .max(2_000)
        .optional(),
      color: z
        .string()
        .regex(/^#[0-9a-f]{6}$/i, "must be a colour such as #4338ca")
        .default("#4338ca"),
      background: z
        .string()
        .regex(/^#[0-9a-f]{6}$/i, "must be a colour such as #f4f4f5")
        .default("#f4f4f5"),
      footer: text(1_000),
      address: text(500),
    })
    .prefault({}),
  /** With no connection, mail goes through the platform's account. */
  email: z
    .object({ connectionId: z.guid().optional(), fromName: text(100), fromAddress: text(254), replyTo: text(254) })
    .prefault({}),
  sms: z.object({ connectionId: z.guid().optional() }).prefault({}),
  /** Whether a contact whose consent is unknown may be mailed (`opt-out`) or not. */
  consentPolicy: z.enum(["opt-out", "opt-in"]).default("opt-out"),
  quietHours: z.object({ from: timeOfDaySchema, to: timeOfDaySchema }).nullable().default(null),
  cap: z
    .object({
      count: z.int().min(1, "must be at least 1; for no cap, turn it off").max(1_000),
      days: z.int().min(1).max(365),
      then: z.enum(["postpone", "skip"]),
    })
    .nullable()
    .default(null),
  tracking: z
    .object({ opens: z.boolean().default(true), clicks: z.boolean().default(true), utm: z.boolean().default(false) })
    .prefault({}),
  /** An order is credited to the last message that the buyer clicked within this many days. */
  attributionDays: z.int().min(1).max(MAX_ATTRIBUTION_DAYS).default(5),
});
export type MessagingSettings = z.infer<typeof messagingSchema>;

const parsed = new WeakMap<Tenant, MessagingSettings>();

export function messagingOf(tenant: Tenant): MessagingSettings {
  const settings = parsed.get(tenant) ?? messagingSchema.parse(tenant.messaging);
  parsed.set(tenant, settings);
  return settings;
}

export function getMessaging({ tenant }: TenantScope): MessagingSettings {
  return messagingOf(tenant);
}
