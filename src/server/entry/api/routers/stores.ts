import { z } from "zod";
import { SYNC_STAGES } from "@/server/commerce";
import {
  connectStore,
  disconnectStore,
  getStore,
  HEALTH_STATUSES,
  listDeliveries,
  listStores,
  listStoreTypes,
  readStoreNow,
  STORE_DELIVERY_OUTCOMES,
  STORE_RESOURCES,
} from "@/server/commerce/for-entry";
import { STORE_TYPES } from "@/server/tenancy";
import { createConnection } from "@/server/tenancy/for-entry";
import { byId, id, jsonObject, name, nullableText, pageOf, paging } from "../schemas";
import { externalProcedureFor, procedureFor, rest, router } from "../trpc";

const type = z.enum(STORE_TYPES);
const outcome = z.enum(STORE_DELIVERY_OUTCOMES);

const store = z.object({
  id,
  type,
  name: z.string(),
  settings: jsonObject.nullable(),
  webhookUrl: z.string(),
  topics: z.array(z.object({ topic: z.string(), label: z.string() })),
  hasSecret: z.boolean(),
  hasApiKey: z.boolean(),
  lastDeliveryAt: z.date().nullable(),
  link: z
    .object({
      address: z.string(),
      currency: nullableText,
      canMakeCodes: z.boolean(),
      connectedAt: z.date(),
      syncedAt: z.date().nullable(),
      reading: z.enum(SYNC_STAGES).nullable(),
      counts: z.partialRecord(z.enum(STORE_RESOURCES), z.object({ read: z.number(), total: z.number().nullable() })),
    })
    .nullable()
    .describe("Its API. Null if it has only hand-made webhooks."),
  health: z.object({ status: z.enum(HEALTH_STATUSES), summary: z.string(), advice: z.array(z.string()) }),
});

const delivery = z.object({
  id,
  topic: z.string(),
  outcome,
  reason: z.string(),
  eventId: id.nullable(),
  receivedAt: z.date(),
});

export const storesRouter = router({
  list: procedureFor("marketer")
    .meta(rest("GET", "/stores", "List the connections that are stores"))
    .input(paging)
    .output(pageOf(store))
    .query(({ ctx, input }) => listStores(ctx.scope, input)),
  types: procedureFor("marketer")
    .input(z.object({}).optional())
    .query(({ ctx }) => listStoreTypes(ctx.scope)),
  connect: externalProcedureFor("manager")
    .meta({ audit: "Connected a store through its API" })
    .meta(rest("POST", "/stores/connect", "Connect a store through its API, and bring in its history"))
    .input(
      z.object({
        type,
        address: z.string().trim().min(1, "is needed").max(500),
        credentials: z.record(z.string().max(100), z.string().max(1_000)).optional(),
        id: id.optional().describe("A store that is here already, to give it an API or new credentials."),
      }),
    )
    .output(z.object({ id, approvalUrl: z.string().optional() }))
    .mutation(({ ctx, input }) => connectStore(ctx, input)),
  sync: procedureFor("manager")
    .meta({ audit: "Had a store read again" })
    .meta(rest("POST", "/stores/{id}/sync", "Check and read a store now"))
    .input(byId.extend({ history: z.boolean().optional().describe("Read all of it again.") }))
    .output(byId)
    .mutation(({ ctx, input }) => readStoreNow(ctx.scope, input)),
  disconnect: externalProcedureFor("manager")
    .meta({ audit: "Disconnected a store" })
    .meta(rest("POST", "/stores/{id}/disconnect", "Delete a store's connection, and the webhooks that Millrace made"))
    .input(byId)
    .output(z.object({ id, leftWebhooks: z.boolean() }))
    .mutation(({ ctx, input }) => disconnectStore(ctx, input)),
  get: procedureFor("marketer")
    .meta(rest("GET", "/stores/{id}", "Get a store's health, webhook address and topics"))
    .input(byId)
    .output(store)
    .query(({ ctx, input }) => getStore(ctx.scope, input)),
  create: procedureFor("manager")
    .meta({ audit: "Connected a store" })
    .meta(rest("POST", "/stores", "Create a store's connection ahead of its secret, to learn its address"))
    .input(z.object({ type, name }))
    .output(z.object({ id, webhookUrl: z.string().optional() }))
    .mutation(({ ctx, input }) => createConnection(ctx.scope, input)),
  deliveries: procedureFor("marketer")
    .meta(rest("GET", "/stores/{id}/deliveries", "List a store's recent deliveries and what became of each"))
    .input(paging.extend({ id, outcome: outcome.optional() }))
    .output(pageOf(delivery))
    .query(({ ctx, input }) => listDeliveries(ctx.scope, input)),
});
