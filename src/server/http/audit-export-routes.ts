import { Readable } from "node:stream";
import { Hono } from "hono";
import type { ZodOpenApiPathsObject } from "zod-openapi";
import type { App } from "../app";
import { exportAudit } from "../audit/export-audit";
import { auditFilterSchema } from "../audit/list-audit";
import { authorise } from "../auth/actor";
import { identifyCaller } from "../auth/identify-caller";
import { parseQuery } from "./parse-query";

export const AUDIT_PATHS: ZodOpenApiPathsObject = {
  "/audit/export": {
    get: {
      operationId: "audit-export",
      summary: "Download the audit log as CSV",
      tags: ["audit"],
      security: [{ Authorization: [] }],
      requestParams: { query: auditFilterSchema },
      responses: { 200: { description: "The entries", content: { "text/csv": { schema: { type: "string" } } } } },
    },
  },
};

export function auditExportRoutes(app: App): Hono {
  return new Hono().get("/audit/export", async (c) => {
    const reader = authorise(await identifyCaller(app, c.req.raw.headers), "manager", "settings:read");
    const lines = await exportAudit(app, reader, parseQuery(auditFilterSchema, c.req.query()));
    return c.body(Readable.toWeb(Readable.from(lines, { objectMode: false })) as ReadableStream, 200, {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": 'attachment; filename="audit-log.csv"',
      "cache-control": "no-store",
    });
  });
}
