import { z } from "zod";
import { readmitErasedAddress } from "@/server/audience/for-entry";
import {
  eraseContact,
  exportContact,
  previewErasure,
  previewRetention,
  setRetention,
} from "@/server/operations/for-entry";
import { retentionOf } from "@/server/tenancy";
import { retentionSchema } from "@/server/tenancy/for-entry";
import { byId, jsonObject } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const count = z.number();

export const privacyRouter = router({
  export: procedureFor("manager")
    .meta(rest("GET", "/contacts/{id}/export", "Export everything about a contact"))
    .input(byId)
    .output(jsonObject)
    .query(({ ctx, input }) => exportContact(ctx.scope, input)),
  previewErasure: procedureFor("manager")
    .meta(rest("GET", "/contacts/{id}/erasure", "Count what erasing a contact would remove"))
    .input(byId)
    .output(
      z.object({
        events: count,
        orders: count,
        runs: count,
        unfinishedRuns: count,
        messages: count,
        unsentMessages: count,
        files: z.array(z.string()),
        sharers: count,
      }),
    )
    .query(({ ctx, input }) => previewErasure(ctx.scope, input)),
  erase: procedureFor("manager")
    .meta({ audit: "Erased a contact" })
    .meta(rest("POST", "/contacts/{id}/erase", "Erase a contact everywhere, and keep them suppressed"))
    .input(byId)
    .output(byId.extend({ endedRuns: count }))
    .mutation(({ ctx, input }) => eraseContact(ctx.scope, input)),
  readmit: procedureFor("manager")
    .meta({ audit: "Asked to let an erased address be messaged again" })
    .meta(rest("POST", "/privacy/readmit", "Let an erased address or number be messaged again"))
    .input(z.object({ address: z.string().max(300) }))
    .output(z.object({ readmitted: z.boolean() }))
    .mutation(({ ctx, input }) => readmitErasedAddress(ctx.scope, input)),
  retention: procedureFor("viewer")
    .meta(rest("GET", "/privacy/retention", "Get the retention periods"))
    .input(z.object({}))
    .output(retentionSchema)
    .query(({ ctx }) => retentionOf(ctx.scope.tenant)),
  previewRetention: procedureFor("owner")
    .meta({ audit: false })
    .meta(rest("POST", "/privacy/retention/preview", "Count what these retention periods would remove now"))
    .input(retentionSchema)
    .output(
      z.object({ events: count, importRows: count, steps: count, messageBodies: count, runs: count, messages: count }),
    )
    .mutation(({ ctx, input }) => previewRetention(ctx.scope, input)),
  setRetention: procedureFor("owner")
    .meta({ audit: "Changed the retention periods" })
    .meta(rest("PUT", "/privacy/retention", "Set the retention periods; one that is null or left out is off"))
    .input(retentionSchema)
    .output(retentionSchema)
    .mutation(({ ctx, input }) => setRetention(ctx.scope, input)),
});
