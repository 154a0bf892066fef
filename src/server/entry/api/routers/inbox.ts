import { z } from "zod";
import { authoriseAndRun, DIGEST_CHOICES } from "@/server/tenancy/for-entry";
import {
  chooseDigest,
  decideStep,
  decideSteps,
  dismissNotice,
  getInbox,
  listApprovers,
  listStepGroup,
  MAX_BULK_DECISIONS,
  previewStep,
} from "@/server/workspace/for-entry";
import { byId, id, nullableText } from "../schemas";
import { procedureFor, rest, router, userProcedure } from "../trpc";

const comment = z.string().trim().max(2_000).optional();
const digest = z.enum(DIGEST_CHOICES);
const index = z.number().int().min(0);
const node = z.object({ flowId: id, nodeId: z.string().min(1) });

const tenantInbox = z.object({
  id,
  name: z.string(),
  digest,
  requests: z.array(
    z.object({
      id,
      kind: z.enum(["flow", "template", "step", "brand", "coupon"]),
      title: z.string(),
      count: z.number(),
      flowId: id.nullable(),
      flowName: nullableText,
      nodeId: nullableText,
      requestedBy: nullableText,
      assignee: nullableText,
      overdue: z.boolean(),
      createdAt: z.date(),
      expiresAt: z.date().nullable(),
    }),
  ),
  sentBack: z.array(
    z.object({ id, title: z.string(), decidedBy: nullableText, comment: nullableText, decidedAt: z.date() }),
  ),
  notices: z.array(z.object({ id, title: z.string(), body: z.string(), path: z.string(), createdAt: z.date() })),
});

const upcomingMessage = z.object({
  nodeId: z.string(),
  channel: z.enum(["email", "sms"]),
  to: z.string(),
  subject: z.string(),
  html: nullableText,
  text: z.string(),
  sendAt: z.date().nullable(),
  conditional: z.boolean(),
  heldBecause: nullableText,
  skippedBecause: nullableText,
  passages: z.array(z.object({ start: index, end: index, text: z.string() })),
});

export const stepPreview = z.object({
  masked: z.boolean(),
  seen: z.string(),
  assignee: nullableText,
  messages: z.array(upcomingMessage),
  unknownBecause: nullableText,
});

const edit = z.object({
  message: index,
  subject: z.string().max(900).optional(),
  passages: z
    .array(z.object({ passage: index, text: z.string().max(200_000) }))
    .max(1_000)
    .default([]),
});

export const inboxRouter = router({
  list: userProcedure
    .output(z.object({ count: z.number(), tenants: z.array(tenantInbox) }))
    .query(({ ctx }) => getInbox(ctx.app, ctx.user)),

  dismiss: userProcedure
    .input(byId.extend({ tenantId: id }))
    .output(byId)
    .mutation(({ ctx: { app, user }, input }) =>
      authoriseAndRun(app, { kind: "user", user, tenantId: input.tenantId }, "marketer", (scope) =>
        dismissNotice(scope, input),
      ),
    ),

  chooseDigest: userProcedure
    .input(z.object({ tenantId: id, digest }))
    .output(z.object({ digest }))
    .mutation(({ ctx: { app, user }, input }) =>
      authoriseAndRun(app, { kind: "user", user, tenantId: input.tenantId }, "viewer", (scope) =>
        chooseDigest(scope, { userId: user.id, digest: input.digest }),
      ),
    ),

  approvers: procedureFor("viewer")
    .meta(rest("GET", "/approvers", "List the members whom a request can be assigned to"))
    .input(z.object({}))
    .output(z.array(z.object({ id, name: z.string() })))
    .query(({ ctx }) => listApprovers(ctx.scope)),

  preview: procedureFor("viewer")
    .meta(rest("GET", "/approvals/{id}/preview", "Show the messages that approving a run's request leads to"))
    .input(byId.extend({ comment }))
    .output(stepPreview)
    .query(({ ctx, input }) => previewStep(ctx.scope, input)),

  approveAsSeen: procedureFor("manager")
    .meta({ audit: false })
    .meta(rest("POST", "/approvals/{id}/preview/approval", "Approve the previewed messages, with any edits"))
    .input(
      byId.extend({
        seen: z.string().regex(/^\d{1,14}\.[\w-]{43}$/, "must be the value that the preview gave"),
        edits: z.array(edit).max(100).optional(),
        comment,
      }),
    )
    .output(z.object({ id, status: z.enum(["approved", "rejected"]) }))
    .mutation(({ ctx, input }) => decideStep(ctx.scope, { ...input, approved: true })),

  group: procedureFor("manager")
    .meta(rest("GET", "/approvals-by-step", "List the open requests of one step"))
    .input(node)
    .output(
      z.object({
        flowName: z.string(),
        total: z.number(),
        items: z.array(z.object({ id, title: z.string(), email: nullableText, createdAt: z.date() })),
      }),
    )
    .query(({ ctx, input }) => listStepGroup(ctx.scope, input)),

  decideGroup: procedureFor("manager")
    .meta({ audit: false })
    .meta(rest("POST", "/approvals-by-step/decision", "Approve or reject requests of one step together"))
    .input(node.extend({ ids: z.array(id).min(1).max(MAX_BULK_DECISIONS), approved: z.boolean(), comment }))
    .output(z.object({ decided: z.number(), skipped: z.number() }))
    .mutation(({ ctx, input }) => decideSteps(ctx.scope, input)),
});
