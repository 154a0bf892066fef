import { z } from "zod";
import { listTouches } from "@/server/delivery/for-entry";
import {
  couponReportSchema,
  experimentsSchema,
  getCouponReport,
  getExperiments,
  getReport,
  listPeople,
  peopleFilterSchema,
  personSchema,
  reportFilterSchema,
  reportSchema,
} from "@/server/insights/for-entry";
import { byId, id, nullableText, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const touch = z.object({
  id,
  kind: z.string(),
  url: nullableText,
  at: z.date(),
  machine: nullableText,
  judged: z.boolean(),
});

export const reportsRouter = router({
  get: procedureFor("viewer")
    .meta(rest("GET", "/reports", "Results of the tenant, a flow or a message node, in all and by day"))
    .input(reportFilterSchema)
    .output(reportSchema)
    .query(({ ctx, input }) => getReport(ctx.scope, input)),
  experiments: procedureFor("viewer")
    .meta(rest("GET", "/reports/experiments", "The lift of a flow's holdout and A/B tests"))
    .input(z.object({ flowId: id }))
    .output(experimentsSchema)
    .query(({ ctx, input }) => getExperiments(ctx.scope, input)),
  coupons: procedureFor("viewer")
    .meta(rest("GET", "/reports/coupons", "Codes given and redeemed, and their revenue, by coupon and flow"))
    .input(reportFilterSchema.omit({ nodeId: true, variant: true }))
    .output(couponReportSchema)
    .query(({ ctx, input }) => getCouponReport(ctx.scope, input)),
  people: procedureFor("viewer")
    .meta(rest("GET", "/reports/people", "List the people behind a number"))
    .input(peopleFilterSchema.extend(paging.shape))
    .output(pageOf(personSchema))
    .query(({ ctx, input }) => listPeople(ctx.scope, input)),
  touches: procedureFor("viewer")
    .meta(rest("GET", "/messages/{id}/touches", "List a message's opens and clicks, with machines' flagged"))
    .input(byId)
    .output(z.array(touch))
    .query(({ ctx, input }) => listTouches(ctx.scope, input)),
});
