import { z } from "zod";
import { MAX_TEMPLATE_LENGTH } from "@/flow/text/liquid";
import { getTemplate, listTemplates } from "../../templates/get-template";
import { createTemplate, updateTemplate } from "../../templates/save-template";
import { byId, id, messageContent, name, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const words = z.object({
  name,
  subject: z.string().trim().min(1, "must not be empty").max(1_000),
  body: z.string().min(1, "must not be empty").max(MAX_TEMPLATE_LENGTH),
  bodyType: messageContent.shape.bodyType.default("text"),
});
const template = messageContent.extend({ id, name: z.string(), version: z.number(), approved: z.boolean() });
const saved = z.object({ id, status: z.enum(["live", "in_review"]), approvalId: id.optional() });

export const templatesRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/templates", "List templates"))
    .input(paging)
    .output(pageOf(template.omit({ body: true })))
    .query(({ ctx, input }) => listTemplates(ctx.scope, input)),
  get: procedureFor("viewer")
    .meta(rest("GET", "/templates/{id}", "Get a template's latest version"))
    .input(byId)
    .output(template)
    .query(({ ctx, input }) => getTemplate(ctx.scope, input)),
  create: procedureFor("marketer")
    .meta(rest("POST", "/templates", "Create a template and submit its first version"))
    .input(words)
    .output(saved)
    .mutation(({ ctx, input }) => createTemplate(ctx.scope, input)),
  update: procedureFor("marketer")
    .meta(rest("PUT", "/templates/{id}", "Submit a new version of a template"))
    .input(words.extend({ id }))
    .output(saved)
    .mutation(({ ctx, input }) => updateTemplate(ctx.scope, input)),
});
