import type { IncomingMessage, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { TRPCError } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { Hono } from "hono";

import { appRouter } from "../api/router";
import type { App } from "../app";
import { identifyCaller } from "../auth/identify-caller";

import { Refusal } from "../refusal";
import { contactExportRoutes } from "./contact-export-routes";
import { TooManyRequests } from "../usage/meter-requests";
import { adminRoutes } from "./admin-routes";
import { auditExportRoutes } from "./audit-export-routes";
import { consentRoutes } from "./consent-routes";
import { imageRoutes } from "./image-routes";
import { providerRoutes } from "./provider-routes";
import { touchRoutes } from "./touch-routes";
import { importRoutes } from "./import-routes";
import { reportExportRoutes } from "./report-export-routes";
import { storeRoutes } from "./store-routes";
import { extensionRoutes } from "./extension-routes";
import { webhookRoutes } from "./webhook-routes";
import { operatorRoutes } from "./operator-routes";
import { bufferedRequest } from "./read-body";
import { restRoutes } from "./rest-routes";
import { trackingRoutes } from "./tracking-routes";

/** Everything under these is ours. The rest, and next-auth's `/api/auth`, is Next's. */
const API_PATH = /^\/(v1\/|m\/|api\/(?!auth\/))/;

function createRoutes(app: App): Hono {
  const routes = new Hono();

  routes.route("/api", operatorRoutes(app));
  routes.route("/v1", trackingRoutes(app));
  routes.route("/api/v1", importRoutes(app));
  routes.route("/api/v1", contactExportRoutes(app));
  routes.route("/api/v1", reportExportRoutes(app));
  routes.route("/api/v1", adminRoutes(app));
  routes.route("/api/v1", auditExportRoutes(app));
  routes.route("/api/v1", restRoutes(app));
  routes.route("/api/stores", storeRoutes(app));
  routes.route("/api/providers", providerRoutes(app));
  routes.route("/api", imageRoutes(app));
  routes.route("/m", consentRoutes(app));
  routes.route("/m", touchRoutes(app));
  routes.route("/api/ext", extensionRoutes(app));
  routes.route("/api/hooks", webhookRoutes(app));
  routes.all("/api/trpc/*", async ({ req: { raw } }) => {
    const caller = await identifyCaller(app, raw.headers);
    const req = await bufferedRequest(raw);
    return fetchRequestHandler({
      endpoint: "/api/trpc",
      req,
      router: appRouter,
      createContext: () => ({ app, caller }),
      maxBatchSize: 50,
    });
  });

  routes.notFound((c) => c.json({ message: `There is no route for ${c.req.method} ${c.req.path}.` }, 404));
  routes.onError((error, c) => {
    if (error instanceof TooManyRequests)
      return c.json({ message: error.message }, 429, { "retry-after": String(error.retryAfterSeconds) });
    if (error instanceof Refusal)
      return Response.json(
        { message: error.message },
        { status: getHTTPStatusCodeFromError(new TRPCError({ code: error.code })) },
      );
    app.log.error({ error, route: c.req.routePath }, "A request failed");
    return c.json({ message: "The server cannot take this request just now. Try again." }, 503);
  });
  return routes;
}

/** Answers the API without passing through Next, which keeps ingest fast and the server's modules in one place. */
export function createApiListener(
  app: App,
): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
  const listener = getRequestListener(createRoutes(app).fetch, { overrideGlobalObjects: false });
  return (request, response, next) => (API_PATH.test(request.url ?? "") ? void listener(request, response) : next());
}
