import { Hono } from "hono";
import { cors } from "hono/cors";
import type { App } from "@/server/platform";
import { requireWriteKey } from "./require-write-key";

/**
 * What Segment's and RudderStack's libraries ask for before they send anything. The answers turn off the libraries'
 * telemetry. They do not count towards a tenant's rate limit, because a browser that is refused never asks again.
 */
export function librarySettingsRoutes(app: App): Hono {
  const { host, protocol } = new URL(app.config.appUrl);
  return new Hono()
    .get("/v1/projects/:writeKey/settings", async (c) => {
      const { secret } = await requireWriteKey(app, undefined, c.req.param("writeKey"));
      // Without `apiHost`, the libraries would send their events to Segment.
      const destination = { apiKey: secret, apiHost: `${host}/v1`, protocol: protocol.slice(0, -1) };
      return c.json({
        integrations: { "Segment.io": destination },
        metrics: { sampleRate: 0, host: destination.apiHost },
      });
    })
    .use("/sourceConfig/*", cors({ maxAge: 86_400 }))
    .on("GET", ["/sourceConfig", "/sourceConfig/"], async (c) => {
      const { id, secret } = await requireWriteKey(app, c.req.header("authorization"), c.req.query("writeKey"));
      const off = { enabled: false };
      // The Swift and Kotlin libraries cannot parse an answer that lacks any of these.
      const source = {
        id,
        name: "Millrace",
        writeKey: secret,
        enabled: true,
        workspaceId: id,
        updatedAt: app.clock.now(),
        config: { statsCollection: { errors: off, metrics: off } },
        destinations: [],
      };
      return c.json({ source });
    })
    .get("/cluster-info", (c) => c.json({ nodeCount: 1 }));
}
