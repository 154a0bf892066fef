import { z } from "zod";
import { timeZoneSchema } from "@/flow/time";
import { listPlatformProblems, resolveHold } from "@/server/delivery";
import { holdDecision, platformProblemSchema } from "@/server/delivery/for-entry";
import { listFlows } from "@/server/engine/for-entry";
import {
  backlogCountsSchema,
  copyFlow,
  copyResultSchema,
  deleteTenant,
  describeTenant,
  endVisit,
  getHealth,
  healthSchema,
  inviteOwner,
  listTenants,
  provisionTenant,
  releasePlatformHolds,
  renameTenant,
  resumeTenant,
  setLimits,
  startVisit,
  suspendTenant,
  tenantDetailSchema,
  tenantSummarySchema,
} from "@/server/operations/for-entry";
import type { App } from "@/server/platform";
import { type Actor, type ActorScope, inActorScope, limitsSchema } from "@/server/tenancy";
import { byId, id, name, pageOf, paging } from "../schemas";
import { adminProcedure, rest, router } from "../trpc";

const currency = z
  .string()
  .toUpperCase()
  .refine((code) => Intl.supportedValuesOf("currency").includes(code), "must be a currency code such as USD");

const email = z.string().trim().toLowerCase().max(254).pipe(z.email("must be an email address"));

function asAdminIn<T>(
  { app, actor }: { app: App; actor: Actor },
  tenant: { id: string },
  work: (scope: ActorScope) => Promise<T>,
): Promise<T> {
  return inActorScope(app, { tenantId: tenant.id, actor }, work);
}

export const adminRouter = router({
  createTenant: adminProcedure
    .meta(rest("POST", "/admin/tenants", "Create a tenant, with an API key and a write key, and invite its owner"))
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
        ownerEmail: email.optional(),
      }),
    )
    .output(
      z.object({
        id,
        apiKey: z.string(),
        writeKey: z.string(),
        invitationUrl: z.string().optional(),
        emailed: z.boolean().optional(),
      }),
    )
    .mutation(({ ctx, input }) => provisionTenant(ctx.app, ctx.actor, input)),

  listTenants: adminProcedure
    .meta(rest("GET", "/admin/tenants", "List every tenant"))
    .input(z.object({}))
    .output(z.object({ items: z.array(tenantSummarySchema) }))
    .query(async ({ ctx }) => ({ items: await listTenants(ctx.app) })),

  getTenant: adminProcedure
    .meta(rest("GET", "/admin/tenants/{id}", "Get a tenant with its usage, its limits and what waits"))
    .input(byId)
    .output(tenantDetailSchema)
    .query(({ ctx, input }) => asAdminIn(ctx, input, describeTenant)),

  renameTenant: adminProcedure
    .meta(rest("PATCH", "/admin/tenants/{id}", "Rename a tenant"))
    .input(byId.extend({ name }))
    .output(byId)
    .mutation(({ ctx, input }) => asAdminIn(ctx, input, (scope) => renameTenant(scope, input.name))),

  inviteOwner: adminProcedure
    .meta(rest("POST", "/admin/tenants/{id}/owners", "Invite an owner"))
    .input(byId.extend({ email }))
    .output(z.object({ invitationUrl: z.string(), emailed: z.boolean() }))
    .mutation(({ ctx, input }) => asAdminIn(ctx, input, (scope) => inviteOwner(scope, input.email))),

  suspendTenant: adminProcedure
    .meta(rest("POST", "/admin/tenants/{id}/suspend", "Stop a tenant's sign-in, jobs and sending"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => asAdminIn(ctx, input, suspendTenant)),

  resumeTenant: adminProcedure
    .meta(rest("POST", "/admin/tenants/{id}/resume", "Resume a tenant, and say what had built up"))
    .input(byId.extend({ backlog: z.enum(["hold", "send"]).default("hold") }))
    .output(backlogCountsSchema)
    .mutation(({ ctx, input }) => asAdminIn(ctx, input, (scope) => resumeTenant(scope, input.backlog))),

  resolveHold: adminProcedure
    .meta(rest("POST", "/admin/tenants/{id}/holds/{code}", "Release or discard a tenant's held messages"))
    .input(holdDecision.extend({ id }))
    .output(z.object({ count: z.number() }))
    .mutation(({ ctx, input }) => asAdminIn(ctx, input, (scope) => resolveHold(scope, input))),

  holds: adminProcedure
    .meta(rest("GET", "/admin/holds", "List why the platform's email account holds tenants' mail"))
    .input(z.object({}))
    .output(z.object({ items: z.array(platformProblemSchema) }))
    .query(async ({ ctx }) => ({ items: await listPlatformProblems(ctx.app) })),

  releaseHolds: adminProcedure
    .meta(rest("POST", "/admin/holds/release", "Release what the platform's email account holds, in every tenant"))
    .input(z.object({}))
    .output(z.object({ count: z.number() }))
    .mutation(({ ctx }) => releasePlatformHolds(ctx.app, ctx.actor)),

  setLimits: adminProcedure
    .meta(rest("PUT", "/admin/tenants/{id}/limits", "Replace a tenant's limits. One that is absent or null is lifted"))
    .input(limitsSchema.extend({ id }))
    .output(limitsSchema)
    .mutation(({ ctx, input: { id, ...limits } }) => asAdminIn(ctx, { id }, (scope) => setLimits(scope, limits))),

  deleteTenant: adminProcedure
    .meta(rest("DELETE", "/admin/tenants/{id}", "Delete a tenant and all its data"))
    .input(byId.extend({ confirmName: z.string("must be the tenant’s name") }))
    .output(byId)
    .mutation(({ ctx, input }) => deleteTenant(ctx.app, ctx.actor, input)),

  listFlows: adminProcedure
    .meta(rest("GET", "/admin/tenants/{id}/flows", "List a tenant's flows by name"))
    .input(paging.extend({ id }))
    .output(pageOf(z.object({ id, name: z.string() })))
    .query(({ ctx, input: { id, ...page } }) => asAdminIn(ctx, { id }, (scope) => listFlows(scope, page))),

  copyFlow: adminProcedure
    .meta(rest("POST", "/admin/tenants/{id}/flows/{flowId}/copies", "Copy a flow to other tenants, as drafts"))
    .input(byId.extend({ flowId: id, tenantIds: z.array(id).min(1, "must name a tenant").max(100) }))
    .output(z.object({ results: z.array(copyResultSchema) }))
    .mutation(({ ctx, input }) => copyFlow(ctx.app, ctx.actor, input)),

  startVisit: adminProcedure
    .meta(rest("POST", "/admin/tenants/{id}/visit", "Enter a tenant for support, as a signed-in admin"))
    .input(
      byId.extend({
        reason: z.string().trim().min(1, "must not be empty").max(300),
        access: z.enum(["read-only", "full"]).default("read-only"),
        minutes: z.number().int().min(15).max(240).default(30),
      }),
    )
    .output(z.object({ endsAt: z.date() }))
    .mutation(({ ctx, input }) => asAdminIn(ctx, input, (scope) => startVisit(scope, input))),

  endVisit: adminProcedure
    .meta(rest("DELETE", "/admin/tenants/{id}/visit", "End your support visit"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => asAdminIn(ctx, input, endVisit)),

  health: adminProcedure
    .meta(rest("GET", "/admin/health", "Get the health of the driver, the extensions and each tenant"))
    .input(z.object({}))
    .output(healthSchema)
    .query(({ ctx }) => getHealth(ctx.app)),
});
