import { z } from "zod";
import { timeZoneSchema } from "@/flow/time";
import {
  CONSENT_KINDS,
  contactFilterSchema,
  createContact,
  getContact,
  listConsent,
  listContacts,
  listTags,
  mergeContact,
  setConsent,
  tagContacts,
  updateContact,
} from "@/server/audience/for-entry";
import { listOrders } from "@/server/commerce/for-entry";
import { getTimeline } from "@/server/insights/for-entry";
import { byId, contactBrief, id, jsonObject, nullableText, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const choice = z.enum(["subscribed", "unsubscribed"]);
const consent = z.enum([...choice.options, "unknown"]);
const channel = z.enum(["email", "sms"]);

const contact = contactBrief.extend({
  phone: nullableText,
  timezone: nullableText,
  attributes: jsonObject,
  tags: z.array(z.string()),
  emailConsent: consent,
  smsConsent: consent,
  createdAt: z.string(),
});

const profile = contact.extend({
  emailConsentAt: z.date().nullable(),
  emailConsentSource: nullableText,
  smsConsentAt: z.date().nullable(),
  smsConsentSource: nullableText,
  declinedTopics: z.array(byId.extend({ name: z.string() })),
  otherBlocks: z.array(z.object({ channel, cause: z.enum(["address", "complaint"]), since: z.date() })),
  suppressions: z.array(z.object({ address: z.string(), cause: z.string(), createdAt: z.date() })),
  segments: z.array(byId.extend({ name: z.string() })),
  spend: z.array(z.object({ currency: z.string(), total: z.number(), orders: z.number() })),
});

const tag = z.string().trim().min(1, "A tag cannot be empty.").max(100);
// Commas separate tags in imported and exported files.
const newTags = z.array(tag.regex(/^[^,]*$/, "A tag cannot contain a comma.")).max(50);

/** An optional contact field. An empty string clears it, as null does. */
const detail = (text: z.ZodType<string, string> = z.string()) =>
  z
    .string()
    .trim()
    .max(500, "can be 500 characters at most")
    .nullable()
    .transform((given) => given || null)
    .pipe(text.nullable())
    .optional();

const details = z.object({
  email: detail(),
  externalId: detail(),
  firstName: detail(),
  lastName: detail(),
  phone: detail(),
  timezone: detail(timeZoneSchema),
  attributes: jsonObject.optional(),
  tags: newTags.optional(),
});

const tagging = z
  .object({ ids: z.array(id).min(1).max(1_000), add: newTags.default([]), remove: z.array(tag).max(50).default([]) })
  .refine(({ add, remove }) => add.length + remove.length > 0, "Give tags to add or remove.")
  .refine(({ add, remove }) => !add.some((added) => remove.includes(added)), "A tag cannot be both added and removed.");

const consentChange = byId
  .extend({ emailConsent: choice.optional(), smsConsent: choice.optional() })
  .refine(({ emailConsent, smsConsent }) => emailConsent ?? smsConsent, "Give emailConsent, smsConsent or both.");

const consentRecord = byId.extend({
  kind: z.enum(CONSENT_KINDS),
  channel,
  topic: nullableText,
  address: nullableText,
  explicit: z.boolean(),
  source: z.string(),
  at: z.date(),
});

const entry = byId.extend({ at: z.date(), title: z.string(), detail: nullableText });
const timelineEntry = z.discriminatedUnion("kind", [
  entry.extend({
    kind: z.literal("event"),
    type: z.string(),
    status: z.enum(["pending", "processed", "duplicate", "rejected"]),
  }),
  entry.extend({
    kind: z.literal("run"),
    status: z.enum(["running", "waiting", "completed", "exited", "failed", "cancelled"]),
  }),
  entry.extend({
    kind: z.literal("message"),
    status: z.enum(["queued", "held", "sent", "skipped", "failed", "unknown"]),
  }),
]);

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
  refunded: z.number(),
  cancelled: z.boolean(),
  orderedAt: z.date(),
  items: z.array(
    item.extend({
      parentSku: nullableText.optional(),
      categories: z.array(z.string()).optional(),
      url: nullableText.optional(),
      imageUrl: nullableText.optional(),
    }),
  ),
  number: z.string().optional(),
  status: z.string().optional(),
  fulfilment: z.enum(["unfulfilled", "fulfilled", "delivered"]).optional(),
  source: z.string().optional(),
  discountCodes: z.array(z.string()).optional(),
  country: z.string().optional(),
  paidCurrency: z.string().optional(),
  paidTotal: z.number().optional(),
});

export const contactsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/contacts", "List contacts"))
    .input(paging.extend(contactFilterSchema.shape))
    .output(pageOf(contact))
    .query(({ ctx, input }) => listContacts(ctx.scope, input)),
  get: procedureFor("viewer")
    .meta(rest("GET", "/contacts/{id}", "Get a contact with their consent, segments and spend"))
    .input(byId)
    .output(profile)
    .query(({ ctx, input }) => getContact(ctx.scope, input)),
  create: procedureFor("marketer")
    .meta({ audit: "Added a contact" })
    .meta(rest("POST", "/contacts", "Create a contact"))
    .input(details.extend({ emailConsent: consent.optional(), smsConsent: consent.optional() }))
    .output(byId)
    .mutation(({ ctx, input }) => createContact(ctx.scope, input)),
  update: procedureFor("marketer")
    .meta({ audit: "Changed a contact" })
    .meta(rest("PATCH", "/contacts/{id}", "Change the details given, and remove those that are null"))
    .input(details.extend({ id, smsConsent: consent.optional() }))
    .output(byId)
    .mutation(({ ctx, input }) => updateContact(ctx.scope, input)),
  tag: procedureFor("marketer")
    .meta({ audit: "Changed contacts' tags" })
    .meta(rest("POST", "/contacts/tags", "Add tags to contacts, or remove them"))
    .input(tagging)
    .output(z.object({ changed: z.number() }))
    .mutation(({ ctx, input }) => tagContacts(ctx.scope, input)),
  tags: procedureFor("viewer")
    .meta(rest("GET", "/tags", "List the 1,000 tags most in use"))
    .input(z.object({}))
    .output(pageOf(z.object({ tag: z.string(), count: z.number() })))
    .query(({ ctx }) => listTags(ctx.scope)),
  timeline: procedureFor("viewer")
    .meta(rest("GET", "/contacts/{id}/timeline", "List a contact's events, runs and messages, latest first"))
    .input(paging.extend({ id, kind: z.enum(["event", "run", "message"]).optional() }))
    .output(pageOf(timelineEntry))
    .query(({ ctx, input }) => getTimeline(ctx.scope, input)),
  orders: procedureFor("viewer")
    .meta(rest("GET", "/contacts/{id}/orders", "List a contact's orders"))
    .input(paging.extend(byId.shape))
    .output(pageOf(order))
    .query(({ ctx, input }) => listOrders(ctx.scope, input)),
  merge: procedureFor("manager")
    .meta({ audit: "Merged another contact into a contact" })
    .meta(rest("POST", "/contacts/{id}/merge", "Merge another contact into this one"))
    .input(byId.extend({ otherId: id }))
    .output(byId)
    .mutation(({ ctx, input }) => mergeContact(ctx.scope, input)),

  consent: procedureFor("viewer")
    .meta(rest("GET", "/contacts/{id}/consent", "List what a contact has agreed to and refused, latest first"))
    .input(paging.extend(byId.shape))
    .output(pageOf(consentRecord))
    .query(({ ctx, input }) => listConsent(ctx.scope, input)),

  setConsent: procedureFor("marketer")
    .meta({ audit: "Changed a contact's consent" })
    .meta(rest("PUT", "/contacts/{id}/consent", "Record that a contact has subscribed or unsubscribed"))
    .input(consentChange)
    .output(byId)
    .mutation(({ ctx, input }) => setConsent(ctx.scope, input)),
});
