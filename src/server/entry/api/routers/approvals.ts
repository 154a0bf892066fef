import { z } from "zod";
import { decideApproval, getApproval, listApprovals } from "@/server/workspace/for-entry";
import { byId, contactBrief, flowDiagramSchema, id, messageContent, nullableText, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const kind = z.enum(["flow", "template", "step", "brand", "coupon"]);
export const approvalStatus = z.enum(["pending", "approved", "rejected", "expired"]);

const approval = z.object({
  id,
  kind,
  status: approvalStatus,
  title: z.string(),
  details: nullableText,
  flowId: id.nullable(),
  flowName: nullableText,
  runId: id.nullable(),
  nodeId: nullableText,
  contact: contactBrief.nullable(),
  requestedBy: nullableText,
  decidedBy: nullableText,
  comment: nullableText,
  createdAt: z.date(),
  expiresAt: z.date().nullable(),
  decidedAt: z.date().nullable(),
});

export const approvalsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/approvals", "List approvals"))
    .input(paging.extend({ status: approvalStatus.optional(), kind: kind.optional() }))
    .output(pageOf(approval))
    .query(({ ctx, input }) => listApprovals(ctx.scope, input)),
  get: procedureFor("viewer")
    .meta(rest("GET", "/approvals/{id}", "Get an approval with the version under review"))
    .input(byId)
    .output(
      approval.extend({
        picture: flowDiagramSchema.nullable(),
        flowVersionId: id.nullable(),
        moveWaiting: z.boolean(),
        template: messageContent.nullable(),
        coupon: z.object({ id, key: z.string(), storeName: nullableText }).nullable(),
        cannotDecide: nullableText,
      }),
    )
    .query(({ ctx, input }) => getApproval(ctx.scope, input)),
  decide: procedureFor("manager")
    .meta({ audit: false })
    .meta(rest("POST", "/approvals/{id}/decision", "Approve or reject"))
    .input(byId.extend({ approved: z.boolean(), comment: z.string().trim().max(2_000).optional() }))
    .output(z.object({ id, status: approvalStatus }))
    .mutation(({ ctx, input }) => decideApproval(ctx.scope, input)),
});
