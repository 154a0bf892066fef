import { z } from "zod";
import { definitionSchema } from "@/flow/definition";
import { countAtNodes } from "../../flows/count-at-nodes";
import { FLOW_STATUSES, getFlow, listFlows } from "../../flows/get-flow";
import { pauseFlow, resumeFlow } from "../../flows/pause-flow";
import { publishFlow } from "../../flows/publish-flow";
import { createFlow, updateFlow } from "../../flows/save-flow";
import { byId, id, name, nullableText, pageOf, paging, picture } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const summary = z.object({
  id,
  name: z.string(),
  status: z.enum(FLOW_STATUSES),
  pendingApprovalId: id.nullable(),
  trigger: nullableText,
  entered: z.number(),
  active: z.number(),
  failed: z.number(),
  sent: z.number(),
  createdAt: z.date(),
  updatedAt: z.date(),
});

export const flowsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/flows", "List flows"))
    .input(paging)
    .output(pageOf(summary))
    .query(({ ctx, input }) => listFlows(ctx.scope, input)),
  get: procedureFor("viewer")
    .meta(rest("GET", "/flows/{id}", "Get a flow's draft, its problems and its live version"))
    .input(byId)
    .output(
      summary.extend({
        ...picture.shape,
        live: picture.extend({ version: z.number() }).nullable(),
        hasUnpublishedChanges: z.boolean(),
      }),
    )
    .query(({ ctx, input }) => getFlow(ctx.scope, input)),
  counts: procedureFor("viewer")
    .meta(rest("GET", "/flows/{id}/counts", "Count the runs that reached, wait at and failed at each node"))
    .input(byId)
    .output(
      z.object({
        nodes: z.array(z.object({ nodeId: z.string(), entered: z.number(), waiting: z.number(), failed: z.number() })),
      }),
    )
    .query(({ ctx, input }) => countAtNodes(ctx.scope, input)),
  create: procedureFor("marketer")
    .meta(rest("POST", "/flows", "Create a flow, finished or not"))
    .input(z.object({ name, definition: definitionSchema.default({ nodes: [], edges: [] }) }))
    .output(byId)
    .mutation(({ ctx, input }) => createFlow(ctx.scope, input)),
  update: procedureFor("marketer")
    .meta(rest("PUT", "/flows/{id}", "Save a flow's draft"))
    .input(z.object({ id, name: name.optional(), definition: definitionSchema.optional() }))
    .output(byId)
    .mutation(({ ctx, input }) => updateFlow(ctx.scope, input)),
  publish: procedureFor("marketer")
    .meta(rest("POST", "/flows/{id}/publish", "Publish the draft, or submit it for approval"))
    .input(byId)
    .output(z.object({ status: z.enum(["live", "in_review"]), version: z.number(), approvalId: id.optional() }))
    .mutation(({ ctx, input }) => publishFlow(ctx.scope, input)),
  pause: procedureFor("marketer")
    .meta(rest("POST", "/flows/{id}/pause", "Pause a flow: nobody enters and nothing sends"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => pauseFlow(ctx.scope, input)),
  resume: procedureFor("marketer")
    .meta(rest("POST", "/flows/{id}/resume", "Resume a paused flow"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => resumeFlow(ctx.scope, input)),
});
