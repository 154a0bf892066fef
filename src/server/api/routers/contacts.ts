import { z } from "zod";
import { listContacts } from "../../contacts/list-contacts";
import { setConsent } from "../../contacts/set-consent";
import { byId, contactBrief, jsonObject, nullableText, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const contact = contactBrief.extend({
  phone: nullableText,
  timezone: nullableText,
  attributes: jsonObject,
  emailConsent: z.enum(["subscribed", "unsubscribed", "unknown"]),
  createdAt: z.string(),
});

export const contactsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/contacts", "List contacts"))
    .input(paging.extend({ email: z.string().max(320).optional() }))
    .output(pageOf(contact))
    .query(({ ctx, input }) => listContacts(ctx.scope, input)),
  setConsent: procedureFor("marketer")
    .meta(rest("PUT", "/contacts/{id}/consent", "Record that a contact has subscribed or unsubscribed"))
    .input(byId.extend({ emailConsent: z.enum(["subscribed", "unsubscribed"]) }))
    .output(byId)
    .mutation(({ ctx, input }) => setConsent(ctx.scope, input)),
});
