import { z } from "zod";
import { definitionSchema } from "@/flow/definition";
import { flowFileSchema } from "@/flow/flow-file";
import { createFlow, exportFlow, importFlow } from "@/server/engine";
import {
  archiveFlow,
  countAtNodes,
  countWaitingRuns,
  duplicateFlow,
  FLOW_STATUSES,
  FLOW_VERSION_STATUSES,
  getFlow,
  getVersion,
  listDraftWarnings,
  listFlows,
  listVersions,
  pauseFlow,
  publishFlow,
  restoreVersion,
  resumeFlow,
  unarchiveFlow,
  updateFlow,
} from "@/server/engine/for-entry";
import { byId, flowDiagramSchema, id, issues, name, nullableText, pageOf, paging } from "../schemas";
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
  updatedBy: nullableText,
  revision: z.number(),
});

const revision = z
  .int()
  .optional()
  .meta({ description: "The draft's revision as you last saw it. If it has changed since, the answer is 409." });
const saved = byId.extend({ revision: z.number() });
const byVersion = byId.extend({ number: z.coerce.number<number>().int().min(1).max(1e9) });
const version = z.object({
  number: z.number(),
  createdAt: z.date(),
  createdBy: z.string(),
  status: z.enum(FLOW_VERSION_STATUSES),
});

export const flowsRouter = router({
  waiting: procedureFor("viewer")
    .meta(
      rest("GET", "/flows/{id}/waiting", "Count unfinished runs by node, and say whether the draft could take them"),
    )
    .input(byId)
    .output(
      z.object({
        nodes: z.array(
          z.object({
            nodeId: z.string(),
            version: z.number(),
            summary: z.string(),
            waiting: z.number(),
            failed: z.number(),
            canMove: z.boolean(),
          }),
        ),
      }),
    )
    .query(({ ctx, input }) => countWaitingRuns(ctx.scope, input)),
  versions: procedureFor("viewer")
    .meta(rest("GET", "/flows/{id}/versions", "List a flow's versions"))
    .input(paging.extend({ id }))
    .output(pageOf(version))
    .query(({ ctx, input }) => listVersions(ctx.scope, input)),
  version: procedureFor("viewer")
    .meta(rest("GET", "/flows/{id}/versions/{number}", "Get a version"))
    .input(byVersion)
    .output(flowDiagramSchema)
    .query(({ ctx, input }) => getVersion(ctx.scope, input)),
  restore: procedureFor("marketer")
    .meta({ audit: "Restored a version into a flow's draft" })
    .meta(rest("POST", "/flows/{id}/versions/{number}/restore", "Copy a version into the draft"))
    .input(byVersion.extend({ revision }))
    .output(saved)
    .mutation(({ ctx, input }) => restoreVersion(ctx.scope, input)),
  duplicate: procedureFor("marketer")
    .meta({ audit: "Duplicated a flow" })
    .meta(rest("POST", "/flows/{id}/duplicate", "Copy the draft into a new flow"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => duplicateFlow(ctx.scope, input)),
  archive: procedureFor("marketer")
    .meta({ audit: "Archived a flow" })
    .meta(rest("POST", "/flows/{id}/archive", "Take a flow out of use, cancelling its unfinished runs"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => archiveFlow(ctx.scope, input)),
  unarchive: procedureFor("marketer")
    .meta({ audit: "Brought back an archived flow" })
    .meta(rest("POST", "/flows/{id}/unarchive", "Bring an archived flow back as a draft"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => unarchiveFlow(ctx.scope, input)),
  export: procedureFor("viewer")
    .meta({ audit: "Exported a flow" })
    .meta(rest("GET", "/flows/{id}/export", "The draft, with its segments and templates and no secrets"))
    .input(byId)
    .output(flowFileSchema)
    .query(({ ctx, input }) => exportFlow(ctx.scope, input)),
  import: procedureFor("marketer")
    .meta({ audit: "Imported a flow" })
    .meta(
      rest("POST", "/flows/import", "Create a draft from an export; `connections` maps its connections' ids to yours"),
    )
    .input(
      z.object({
        file: flowFileSchema,
        connections: z.record(id, id).default({}),
        matchConnections: z
          .boolean()
          .optional()
          .meta({ description: "Find unmapped connections by their name and type." }),
        into: saved
          .optional()
          .meta({ description: "Replace this flow's draft. If its revision has changed, the answer is 409." }),
      }),
    )
    .output(saved.extend({ saved: flowFileSchema.meta({ description: "The draft as an export would now give it." }) }))
    .mutation(({ ctx, input }) => importFlow(ctx.scope, input)),
  list: procedureFor("viewer")
    .meta(rest("GET", "/flows", "List flows"))
    .input(paging.extend({ archived: z.union([z.boolean(), z.stringbool()]).pipe(z.boolean()).optional() }))
    .output(pageOf(summary))
    .query(({ ctx, input }) => listFlows(ctx.scope, input)),
  get: procedureFor("viewer")
    .meta(rest("GET", "/flows/{id}", "Get a flow's draft, its problems and its live version"))
    .input(byId)
    .output(
      summary.extend({
        ...flowDiagramSchema.shape,
        live: flowDiagramSchema.extend({ version: z.number() }).nullable(),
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
        goal: z
          .object({ event: z.string(), withinDays: z.number(), entered: z.number(), reached: z.number() })
          .nullable(),
      }),
    )
    .query(({ ctx, input }) => countAtNodes(ctx.scope, input)),
  create: procedureFor("marketer")
    .meta({ audit: "Created a flow" })
    .meta(rest("POST", "/flows", "Create a flow, finished or not"))
    .input(z.object({ name, definition: definitionSchema.default({ nodes: [], edges: [] }) }))
    .output(byId)
    .mutation(({ ctx, input }) => createFlow(ctx.scope, input)),
  update: procedureFor("marketer")
    .meta({ audit: "Edited a flow's draft" })
    .meta(rest("PUT", "/flows/{id}", "Save a flow's draft"))
    .input(z.object({ id, name: name.optional(), definition: definitionSchema.optional(), revision }))
    .output(saved)
    .mutation(({ ctx, input }) => updateFlow(ctx.scope, input)),
  publish: procedureFor("marketer")
    .meta({ audit: "Published or submitted a flow" })
    .meta(rest("POST", "/flows/{id}/publish", "Publish the draft, or submit it for approval"))
    .input(byId.extend({ revision, moveWaiting: z.boolean().optional() }))
    .output(
      z.object({
        status: z.enum(["live", "in_review"]),
        version: z.number(),
        approvalId: id.optional(),
        warnings: issues.optional(),
      }),
    )
    .mutation(({ ctx, input }) => publishFlow(ctx.scope, input)),
  warnings: procedureFor("viewer")
    .meta(rest("GET", "/flows/{id}/warnings", "List what in the draft is valid, but cannot work with this shop's data"))
    .input(byId)
    .output(z.object({ warnings: issues }))
    .query(({ ctx, input }) => listDraftWarnings(ctx.scope, input)),
  pause: procedureFor("marketer")
    .meta({ audit: "Paused a flow" })
    .meta(rest("POST", "/flows/{id}/pause", "Pause a flow: nobody enters and nothing sends"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => pauseFlow(ctx.scope, input)),
  resume: procedureFor("marketer")
    .meta({ audit: "Resumed a flow" })
    .meta(rest("POST", "/flows/{id}/resume", "Resume a paused flow"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => resumeFlow(ctx.scope, input)),
});
