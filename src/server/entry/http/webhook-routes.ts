import { Hono } from "hono";
import { receiveWebhook } from "@/server/engine/for-entry";
import type { App } from "@/server/platform";
import { ConnectionShares, inTenant } from "@/server/platform/db";
import { readBody } from "./read-body";

export function webhookRoutes(app: App): Hono {
  // Each call runs a flow's first steps. A tenant's calls take turns, or a burst would take the cores from the jobs.
  const turns = new ConnectionShares(Infinity, 1);
  const path = "/:tenantId{[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}}/:secret{[\\w-]+}";
  return new Hono().on(["GET", "POST", "PUT", "PATCH", "DELETE"], path, async (c) => {
    const { raw } = c.req;
    // Link checkers send HEAD, which must not start a run.
    if (raw.method === "HEAD") return c.body(null, 405);
    const bytes = await readBody(raw);
    const { tenantId = "", secret = "" } = c.req.param() as Record<string, string>;
    const receive = (): Promise<object> =>
      inTenant(app, tenantId, (scope) => receiveWebhook(scope, secret, raw, bytes));
    return c.json(await turns.use(tenantId, receive));
  });
}
