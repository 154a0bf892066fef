import { type AnyTRPCProcedure, callTRPCProcedure, getTRPCErrorFromUnknown } from "@trpc/server";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { Hono } from "hono";
import { generateOpenApiDocument } from "trpc-to-openapi";
import { createDocument } from "zod-openapi";
import { isObject } from "@/flow/json";
import { type App, RequestError } from "@/server/platform";
import { identifyCaller } from "@/server/tenancy/for-entry";
import { explainError } from "../api/explain-error";
import { appRouter } from "../api/router";
import type { ProcedureMeta } from "../api/trpc";
import { ADMIN_PATHS } from "./admin-routes";
import { AUDIT_PATHS } from "./audit-export-routes";
import { CONTACT_PATHS } from "./contact-export-routes";
import { IMPORT_PATHS } from "./import-routes";
import { PRODUCT_FILE_PATHS } from "./product-file-routes";
import { readJson } from "./read-body";
import { REPORT_PATHS } from "./report-export-routes";

function describeRoutes(app: App): object {
  const info = { title: "Millrace", version: "1" };
  const document = generateOpenApiDocument(appRouter, { ...info, baseUrl: `${app.config.appUrl}/api/v1` });
  const files = createDocument({
    openapi: "3.1.0",
    info,
    paths: {
      ...IMPORT_PATHS,
      ...PRODUCT_FILE_PATHS,
      ...REPORT_PATHS,
      ...AUDIT_PATHS,
      ...CONTACT_PATHS,
      ...ADMIN_PATHS,
    },
  });
  const paths = { ...document.paths };
  for (const [path, methods] of Object.entries(files.paths ?? {})) paths[path] = { ...paths[path], ...methods };
  return { ...document, paths };
}

/**
 * Serves each procedure that has a route in its meta. trpc-to-openapi describes them, but its own handler is not used,
 * because it coerces request bodies: it would read `"approved": "false"` as an approval.
 */
export function restRoutes(app: App): Hono {
  const routes = new Hono();
  let document: object | undefined;
  routes.get("/openapi.json", (c) => {
    document ??= describeRoutes(app);
    return c.json(document);
  });

  for (const [path, procedure] of Object.entries(
    appRouter._def.procedures as unknown as Record<string, AnyTRPCProcedure>,
  )) {
    const route = (procedure._def.meta as ProcedureMeta | undefined)?.openapi;
    if (!route) continue;
    routes.on(route.method, route.path.replace(/\{(\w+)\}/g, ":$1"), async (c) => {
      const caller = await identifyCaller(app, c.req.raw.headers);
      const given = route.method === "GET" || route.method === "DELETE" ? c.req.query() : await readJson(c.req.raw);
      if (!isObject(given)) throw new RequestError("BAD_REQUEST", "The body must be a JSON object.");
      const getRawInput = (): Promise<unknown> => Promise.resolve({ ...given, ...c.req.param() });
      try {
        const { type } = procedure._def;
        return Response.json(
          await callTRPCProcedure({
            router: appRouter,
            path,
            type,
            ctx: { app, caller },
            getRawInput,
            signal: undefined,
            batchIndex: 0,
          }),
        );
      } catch (thrown) {
        const error = getTRPCErrorFromUnknown(thrown);
        return Response.json(explainError(error), { status: getHTTPStatusCodeFromError(error) });
      }
    });
  }
  return routes;
}
