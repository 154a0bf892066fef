import { z } from "zod";
import { ruleSchema } from "@/flow/rules/rule";
import { createSegment, listSegments, updateSegment } from "../../segments/segments";
import { byId, id, name, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const segment = z.object({ name, rule: ruleSchema });

export const segmentsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/segments", "List segments"))
    .input(paging)
    .output(pageOf(segment.extend({ id, summary: z.string() })))
    .query(({ ctx, input }) => listSegments(ctx.scope, input)),
  create: procedureFor("marketer")
    .meta(rest("POST", "/segments", "Create a segment"))
    .input(segment)
    .output(byId)
    .mutation(({ ctx, input }) => createSegment(ctx.scope, input)),
  update: procedureFor("marketer")
    .meta(rest("PUT", "/segments/{id}", "Change a segment"))
    .input(segment.extend({ id }))
    .output(byId)
    .mutation(({ ctx, input }) => updateSegment(ctx.scope, input)),
});
