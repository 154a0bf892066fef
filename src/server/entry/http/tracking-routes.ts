import type { HttpBindings } from "@hono/node-server";
import { Hono } from "hono";
import { cors } from "hono/cors";
import { isObject, isTooDeep, type JsonObject } from "@/flow/json";
import { ingestBatched } from "@/server/engine/for-entry";
import { type App, RequestError } from "@/server/platform";
import { findWriteKey, meterRequest } from "@/server/tenancy/for-entry";
import { readJson } from "./read-body";

const MAX_BATCH = 2_500;
const MAX_SHARED_CONTEXT_LENGTH = 32_000;

async function tenantOf(app: App, authorization: string | undefined, bodyKey: unknown): Promise<string> {
  const basic = /^Basic +(\S+)$/i.exec(authorization ?? "")?.[1];
  const writeKey = (basic && Buffer.from(basic, "base64").toString().split(":")[0]) || bodyKey;
  const key = typeof writeKey === "string" ? await findWriteKey(app, writeKey) : undefined;
  if (key?.kind !== "write")
    throw new RequestError(
      "UNAUTHORIZED",
      "Send a valid write key, as the Basic user name or as writeKey in the body.",
    );
  await meterRequest(app, key);
  return key.tenantId;
}

function eventsOfBatch({ batch, context, sentAt }: JsonObject): unknown[] {
  if (!Array.isArray(batch)) throw new RequestError("BAD_REQUEST", "batch must be a list of events.");
  if (batch.length > MAX_BATCH) throw new RequestError("BAD_REQUEST", `A batch can hold ${MAX_BATCH} events at most.`);
  // Limit the batch's shared fields, because they are copied into every event.
  if (isTooDeep([context, sentAt]) || JSON.stringify([context, sentAt]).length > MAX_SHARED_CONTEXT_LENGTH)
    throw new RequestError("BAD_REQUEST", "A batch's own context can be 32 KB at most.");
  return batch.map((event: unknown) =>
    isObject(event)
      ? {
          sentAt,
          ...event,
          ...(isObject(context) && { context: { ...context, ...(isObject(event.context) && event.context) } }),
        }
      : event,
  );
}

/** Segment's HTTP protocol. A 200 is sent only after the events are committed. */
export function trackingRoutes(app: App): Hono {
  return new Hono()
    .use(cors({ maxAge: 86_400, exposeHeaders: ["retry-after"] }))
    .post("/:type{identify|track|page|screen|group|alias|batch}", async (c) => {
      const json = await readJson(c.req.raw, (c.env as Partial<HttpBindings> | undefined)?.incoming);
      if (!isObject(json)) throw new RequestError("BAD_REQUEST", "The body must be a JSON object.");
      const { writeKey, ...body } = json;
      const tenantId = await tenantOf(app, c.req.header("authorization"), writeKey);

      const type = c.req.param("type");
      const events = type === "batch" ? eventsOfBatch(body) : [{ ...body, type }];
      const { accepted, duplicates, rejected } = await ingestBatched(app, tenantId, events);
      // Segment's clients drop a whole batch on any 4xx, so a batch reports its bad events inside a 200.
      if (type !== "batch" && rejected[0]) throw new RequestError("BAD_REQUEST", rejected[0].reason);
      return c.json({ success: true, accepted, duplicates, rejected });
    });
}
