import { z } from "zod";
import { couponInput, listCodeMakers, saveCoupon } from "@/server/commerce/for-entry";
import { couponSchema, deleteCoupon, getCoupon, listCoupons } from "@/server/engine/for-entry";
import { byId, id, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const use = z.object({ kind: z.enum(["flow", "template"]), id, name: z.string() });

export const couponsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/coupons", "List coupons, with their stock, redemptions and revenue"))
    .input(paging)
    .output(pageOf(couponSchema))
    .query(({ ctx, input }) => listCoupons(ctx.scope, input)),
  get: procedureFor("viewer")
    .meta(rest("GET", "/coupons/{id}", "Get a coupon, with the flows and templates that use it"))
    .input(byId)
    .output(couponSchema.extend({ usedBy: z.array(use) }))
    .query(({ ctx, input }) => getCoupon(ctx.scope, input)),
  stores: procedureFor("marketer")
    .input(z.object({}))
    .output(z.object({ items: z.array(z.object({ id, name: z.string(), currency: z.string() })) }))
    .query(({ ctx }) => listCodeMakers(ctx.scope)),
  save: procedureFor("marketer")
    .meta({ audit: false })
    .meta(rest("POST", "/coupons", "Create an offer or a pool of codes, or add codes to a pool"))
    .input(couponInput)
    .output(byId.extend({ added: z.number(), repeated: z.number(), approvalId: id.optional() }))
    .mutation(({ ctx, input }) => saveCoupon(ctx.scope, input)),
  delete: procedureFor("marketer")
    .meta({ audit: "Deleted a coupon" })
    .meta(rest("DELETE", "/coupons/{id}", "Delete a coupon that no live flow or template uses"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => deleteCoupon(ctx.scope, input)),
});
