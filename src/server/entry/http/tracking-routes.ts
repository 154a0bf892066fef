import type { HttpBindings } from "@hono/node-server";
import { type Handler, Hono } from "hono";
import { cors } from "hono/cors";
import { isObject, isTooDeep, type JsonObject } from "@/flow/json";
import { ingestBatched } from "@/server/engine/for-entry";
import { type App, RequestError } from "@/server/platform";
import { meterRequest } from "@/server/tenancy/for-entry";
import { readJson } from "./read-body";
import { requireWriteKey } from "./require-write-key";

const MAX_BATCH = 2_500;
const MAX_SHARED_CONTEXT_LENGTH = 32_000;

/** Every path to which one of Segment's or RudderStack's libraries posts. */
const PATHS_BY_TYPE = {
  identify: ["/v1/identify", "/v1/i"],
  track: ["/v1/track", "/v1/t"],
  page: ["/v1/page", "/v1/p"],
  screen: ["/v1/screen", "/v1/s"],
  group: ["/v1/group", "/v1/g"],
  alias: ["/v1/alias", "/v1/a"],
  batch: ["/v1/batch", "/v1/b", "/v1/import", "/beacon/v1/batch"],
};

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
          // Some libraries repeat the key in each event, where the event log would show it.
          ...("writeKey" in event && { writeKey: undefined }),
          ...(isObject(context) && { context: { ...context, ...(isObject(event.context) && event.context) } }),
        }
      : event,
  );
}

function receive(app: App, type: string): Handler {
  return async (c) => {
    const json = await readJson(c.req.raw, (c.env as Partial<HttpBindings> | undefined)?.incoming);
    if (!isObject(json)) throw new RequestError("BAD_REQUEST", "The body must be a JSON object.");
    const { writeKey, ...body } = json;
    const key = await requireWriteKey(app, c.req.header("authorization"), writeKey ?? c.req.query("writeKey"));
    await meterRequest(app, key);

    const events = type === "batch" ? eventsOfBatch(body) : [{ ...body, type }];
    const { accepted, duplicates, rejected } = await ingestBatched(app, key.tenantId, events);
    // Segment's clients drop a whole batch on any 4xx, so a batch reports its bad events inside a 200.
    if (type !== "batch" && rejected[0]) throw new RequestError("BAD_REQUEST", rejected[0].reason);
    return c.json({ success: true, accepted, duplicates, rejected });
  };
}

/** Segment's HTTP protocol, which RudderStack shares. A 200 is sent only after the events are committed. */
export function trackingRoutes(app: App): Hono {
  const anyOrigin = cors({ maxAge: 86_400, exposeHeaders: ["retry-after"] });
  const routes = new Hono().use("/v1/*", anyOrigin).use("/beacon/*", anyOrigin);
  // Segment's Java library ends its path with a slash.
  for (const [type, paths] of Object.entries(PATHS_BY_TYPE))
    routes.on("POST", [...paths, ...paths.map((path) => `${path}/`)], receive(app, type));
  return routes;
}
