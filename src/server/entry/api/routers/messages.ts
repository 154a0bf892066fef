import { z } from "zod";
import { countMessages } from "@/server/delivery";
import { countResendable, resendFailed, RESOLUTIONS, resolveMessage } from "@/server/delivery/for-entry";
import { getMessage, listMessages } from "@/server/engine/for-entry";
import { byId, id, nullableText, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const status = z.enum(["queued", "held", "sent", "skipped", "failed", "unknown"]);

const kind = z
  .enum(["messages", "digests"])
  .optional()
  .describe("The digests that members were emailed are listed apart.");

export const message = z.object({
  id,
  to: z.string(),
  subject: z.string(),
  status,
  reason: nullableText,
  from: nullableText,
  provider: nullableText,
  providerId: nullableText,
  flowId: id,
  flowName: z.string(),
  runId: id.nullable(),
  channel: z.enum(["email", "sms"]),
  transactional: z.boolean(),
  variant: nullableText,
  deliveredAt: z.date().nullable(),
  bouncedAt: z.date().nullable(),
  complainedAt: z.date().nullable(),
  openedAt: z.date().nullable(),
  clickedAt: z.date().nullable(),
  unsubscribedAt: z.date().nullable(),
  nodeId: z.string(),
  contactId: id.nullable(),
  createdAt: z.date(),
  sentAt: z.date().nullable(),
});

const failedFilter = z.object({
  flowId: id.optional(),
  days: z.coerce.number<number>().int().min(1).max(36_500).optional(),
});

export const messagesRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/messages", "List messages"))
    .input(paging.extend({ flowId: id.optional(), runId: id.optional(), status: status.optional(), kind }))
    .output(pageOf(message))
    .query(({ ctx, input }) => listMessages(ctx.scope, input)),
  counts: procedureFor("viewer")
    .meta(rest("GET", "/messages/counts", "Count messages by status"))
    .input(z.object({ flowId: id.optional(), kind }))
    .output(z.record(status, z.number()))
    .query(({ ctx, input }) => countMessages(ctx.scope, input)),
  resendable: procedureFor("viewer")
    .meta(rest("GET", "/messages/resend", "Count the failed messages that can be sent again"))
    .input(failedFilter)
    .output(z.object({ count: z.number() }))
    .query(({ ctx, input }) => countResendable(ctx.scope, input)),

  resend: procedureFor("manager")
    .meta({ ...rest("POST", "/messages/resend", "Send failed messages again"), audit: false })
    .input(failedFilter)
    .output(z.object({ count: z.number() }))
    .mutation(({ ctx, input }) => resendFailed(ctx.scope, input)),

  get: procedureFor("viewer")
    .meta(rest("GET", "/messages/{id}", "Get a message with its content"))
    .input(byId)
    .output(
      message.extend({
        masked: z.boolean(),
        bodyRemovedAfter: z.number().nullable(),
        html: nullableText,
        text: z.string(),
        headers: z.record(z.string(), z.string()),
      }),
    )
    .query(({ ctx, input }) => getMessage(ctx.scope, input)),
  resolve: procedureFor("manager")
    .meta({ audit: "Decided on a stopped message" })
    .meta(rest("POST", "/messages/{id}/resolution", "Decide on a held, failed or unknown message"))
    .input(byId.extend({ action: z.enum(RESOLUTIONS) }))
    .output(byId)
    .mutation(({ ctx, input }) => resolveMessage(ctx.scope, input)),
});
