import { z } from "zod";
import { holdSchema, listHolds, listOutages, resolveHold } from "@/server/delivery";
import { holdDecision, outageSchema } from "@/server/delivery/for-entry";
import { getUsage, usageSchema } from "@/server/operations/for-entry";
import { id } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

export const usageRouter = router({
  get: procedureFor("viewer")
    .meta(rest("GET", "/usage", "Get the tenant's limits, and its usage by day"))
    .input(z.object({}))
    .output(usageSchema)
    .query(({ ctx }) => getUsage(ctx.scope)),

  holds: procedureFor("viewer")
    .meta(rest("GET", "/holds", "Count the messages that are held together, by cause"))
    .input(z.object({ flowId: id.optional() }))
    .output(z.object({ items: z.array(holdSchema) }))
    .query(async ({ ctx, input }) => ({ items: await listHolds(ctx.scope, input) })),

  outages: procedureFor("viewer")
    .meta(rest("GET", "/outages", "List the channels whose messages stay queued because their provider is failing"))
    .input(z.object({}))
    .output(z.object({ items: z.array(outageSchema) }))
    .query(async ({ ctx }) => ({ items: await listOutages(ctx.scope) })),

  resolveHold: procedureFor("manager")
    .meta({ ...rest("POST", "/holds/{code}", "Release or discard the messages that one cause holds"), audit: false })
    .input(holdDecision)
    .output(z.object({ count: z.number() }))
    .mutation(({ ctx, input }) => resolveHold(ctx.scope, input)),
});
