import { z } from "zod";
import { listContacts } from "../../contacts/list-contacts";
import { setConsent } from "../../contacts/set-consent";
import { listOrders } from "../../orders/list-orders";
import { byId, contactBrief, jsonObject, nullableText, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const contact = contactBrief.extend({
  phone: nullableText,
  timezone: nullableText,
  attributes: jsonObject,
  tags: z.array(z.string()),
  emailConsent: z.enum(["subscribed", "unsubscribed", "unknown"]),
  createdAt: z.string(),
});

const item = z.object({
  sku: nullableText,
  productId: nullableText,
  name: nullableText,
  category: nullableText,
  quantity: z.number(),
  price: z.number(),
});
const order = z.object({
  id: z.string(),
  total: z.number(),
  currency: z.string(),
  orderedAt: z.date(),
  items: z.array(item),
});

export const contactsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/contacts", "List contacts"))
    .input(paging.extend({ email: z.string().max(320).optional(), search: z.string().max(200).optional() }))
    .output(pageOf(contact))
    .query(({ ctx, input }) => listContacts(ctx.scope, input)),
  orders: procedureFor("viewer")
    .meta(rest("GET", "/contacts/{id}/orders", "List a contact's orders"))
    .input(paging.extend(byId.shape))
    .output(pageOf(order))
    .query(({ ctx, input }) => listOrders(ctx.scope, input)),
  setConsent: procedureFor("marketer")
    .meta(rest("PUT", "/contacts/{id}/consent", "Record that a contact has subscribed or unsubscribed"))
    .input(byId.extend({ emailConsent: z.enum(["subscribed", "unsubscribed"]) }))
    .output(byId)
    .mutation(({ ctx, input }) => setConsent(ctx.scope, input)),
});
