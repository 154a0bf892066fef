import type { IncomingMessage, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { TRPCError } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { Hono } from "hono";
import { type App, RequestError, VaultError } from "@/server/platform";
import {
  bearerToken,
  ClientRateLimitError,
  identifyCaller,
  rateLimitClient,
  TenantRateLimitError,
} from "@/server/tenancy/for-entry";
import { appRouter } from "../api/router";
import { adminRoutes } from "./admin-routes";
import { auditExportRoutes } from "./audit-export-routes";
import { consentRoutes } from "./consent-routes";
import { contactExportRoutes } from "./contact-export-routes";
import { extensionRoutes } from "./extension-routes";
import { imageRoutes } from "./image-routes";
import { importRoutes } from "./import-routes";
import { isCrossSiteRequest } from "./is-cross-site-request";
import { librarySettingsRoutes } from "./library-settings-routes";
import { clientAddressIn, limitBadKeys } from "./limit-bad-keys";
import { operatorRoutes } from "./operator-routes";
import { productFileRoutes } from "./product-file-routes";
import { providerRoutes } from "./provider-routes";
import { bufferedRequest } from "./read-body";
import { reportExportRoutes } from "./report-export-routes";
import { httpsRedirect } from "./require-https";
import { restRoutes } from "./rest-routes";
import { setSecurityHeaders } from "./security-headers";
import { storeRoutes } from "./store-routes";
import { touchRoutes } from "./touch-routes";
import { trackingRoutes } from "./tracking-routes";
import { webhookRoutes } from "./webhook-routes";

/** The paths that the API handles. Everything else, including next-auth's `/api/auth`, goes to Next.js. */
const API_PATH = /^\/(v1\/|m\/|api\/(?!auth\/)|beacon\/|sourceConfig|cluster-info)/;

export function createRoutes(app: App): Hono {
  const routes = new Hono();

  routes.use(limitBadKeys(app));
  routes.route("/api", operatorRoutes(app));
  routes.route("/", trackingRoutes(app));
  routes.route("/", librarySettingsRoutes(app));
  routes.route("/api/v1", importRoutes(app));
  routes.route("/api/v1", productFileRoutes(app));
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
  routes.all("/api/trpc/*", async (c) => {
    const { raw } = c.req;
    const client = clientAddressIn(app, c);
    const caller = await identifyCaller(app, raw.headers);
    if (caller.kind === "nobody" && bearerToken(raw.headers)) await rateLimitClient(app, "bad-keys", client);
    const req = await bufferedRequest(raw);
    return fetchRequestHandler({
      endpoint: "/api/trpc",
      req,
      router: appRouter,
      createContext: () => ({ app, caller, client }),
      responseMeta({ errors }) {
        const retryError = errors.map(({ cause }) => cause).find((cause) => cause instanceof ClientRateLimitError);
        return retryError ? { headers: { "retry-after": String(retryError.retryAfterSeconds) } } : {};
      },
      maxBatchSize: 50,
    });
  });

  routes.notFound((c) => c.json({ message: `There is no route for ${c.req.method} ${c.req.path}.` }, 404));
  routes.onError((error, c) => {
    if (error instanceof TenantRateLimitError || error instanceof ClientRateLimitError)
      return c.json({ message: error.message }, 429, { "retry-after": String(error.retryAfterSeconds) });
    if (error instanceof RequestError)
      return Response.json(
        { message: error.message },
        { status: getHTTPStatusCodeFromError(new TRPCError({ code: error.code })) },
      );
    if (error instanceof VaultError) return c.json({ message: error.message }, 503);
    app.log.error({ error, route: c.req.routePath }, "A request failed");
    return c.json({ message: "The server cannot take this request just now. Try again." }, 503);
  });
  return routes;
}

/**
 * The entry point for every request. API requests bypass Next.js, which keeps ingest fast and the server's modules out
 * of its bundle.
 */
export function createApiListener(
  app: App,
): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
  const listener = getRequestListener(createRoutes(app).fetch, { overrideGlobalObjects: false });
  return (request, response, next) => {
    setSecurityHeaders(app.config, response);
    const location = httpsRedirect(app.config, request);
    if (location) response.writeHead(308, { location, "cache-control": "no-store" }).end();
    else if (isCrossSiteRequest(app.config, request))
      response
        .writeHead(403, { "content-type": "application/json" })
        .end(JSON.stringify({ message: "This request came from another site, so it was refused." }));
    else if (API_PATH.test(request.url ?? "")) void listener(request, response);
    else next();
  };
}
