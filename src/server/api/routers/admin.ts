import { z } from "zod";
import { timeZoneSchema } from "@/flow/time";
import { createTenant } from "../../tenants/create-tenant";
import { id, name } from "../schemas";
import { adminProcedure, rest, router } from "../trpc";

const currency = z
  .string()
  .toUpperCase()
  .refine((code) => Intl.supportedValuesOf("currency").includes(code), "must be a currency code such as USD");

export const adminRouter = router({
  createTenant: adminProcedure
    .meta(rest("POST", "/admin/tenants", "Create a tenant, with an API key and a write key"))
    .input(
      z.object({
        name,
        timezone: timeZoneSchema.default("UTC"),
        currency: currency.default("USD"),
        country: z
          .string()
          .toUpperCase()
          .regex(/^[A-Z]{2}$/, "must be a two-letter code such as GB")
          .optional(),
        requireApproval: z.boolean().default(true),
      }),
    )
    .output(z.object({ id, apiKey: z.string(), writeKey: z.string() }))
    .mutation(({ ctx, input }) => createTenant(ctx.app, input)),
});
