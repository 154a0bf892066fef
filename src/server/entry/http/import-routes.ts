import type { ReadableStream as WebStream } from "node:stream/web";
import { Hono } from "hono";
import { z } from "zod";
import type { ZodOpenApiPathsObject } from "zod-openapi";
import { storable } from "@/flow/json";
import {
  checkImportSize,
  encodingSchema,
  importKindSchema,
  importSettingsSchema,
  refusedRows,
  uploadFile,
} from "@/server/operations/for-entry";
import { type App, RequestError } from "@/server/platform";
import { inActorScope, recordAudit, recordExport } from "@/server/tenancy";
import { authorise, identifyCaller, withAuditSubject } from "@/server/tenancy/for-entry";
import { byId } from "../api/schemas";
import { download } from "./download";

const uploadQuery = importSettingsSchema.omit({ columns: true }).extend({
  kind: importKindSchema,
  name: z.string().trim().min(1).max(255).default("Upload"),
  start: z.enum(["true", "false"], "must be true or false").default("true"),
  encoding: encodingSchema.optional(),
  answers: z
    .string()
    .regex(/^[^:,]+:[^:,]+(,[^:,]+:[^:,]+)*$/, "must look like status.versandbereit:paid,status.offen:unpaid")
    .transform(
      (text) => Object.fromEntries(text.split(",").map((pair) => pair.trim().split(":"))) as Record<string, string>,
    )
    .pipe(importSettingsSchema.shape.answers.unwrap())
    .optional(),
});

const uploaded = byId.extend({
  encodingQuestion: z
    .object({ text: z.string(), choices: z.array(z.object({ value: z.string(), label: z.string() })) })
    .optional(),
});

const security = [{ Authorization: [] }];

/** These routes transfer files, so they are not tRPC procedures and need their own OpenAPI descriptions. */
export const IMPORT_PATHS: ZodOpenApiPathsObject = {
  "/imports": {
    post: {
      operationId: "imports-upload",
      summary: "Import a CSV, TSV or XLSX file of contacts or orders",
      tags: ["imports"],
      security,
      requestParams: { query: uploadQuery },
      requestBody: {
        required: true,
        content: { "application/octet-stream": { schema: { type: "string", format: "binary" } } },
      },
      responses: {
        200: { description: "The import’s id", content: { "application/json": { schema: uploaded } } },
        413: { description: "The file is larger than 500 MB" },
      },
    },
  },
  "/imports/{id}/rejected": {
    get: {
      operationId: "imports-rejected",
      summary: "Download the refused rows with their reasons",
      tags: ["imports"],
      security,
      requestParams: { path: byId },
      responses: { 200: { description: "The rows", content: { "text/csv": { schema: { type: "string" } } } } },
    },
  },
};

function parsed<T>(schema: z.ZodType<T>, given: object): T {
  const result = schema.safeParse(storable(given));
  if (result.success) return result.data;
  throw new RequestError(
    "BAD_REQUEST",
    result.error.issues.map(({ path, message }) => `${path.join(".")} ${message}.`).join(" "),
  );
}

export function importRoutes(app: App): Hono {
  const routes = new Hono();

  routes.post("/imports", async ({ req }) => {
    const uploader = authorise(await identifyCaller(app, req.raw.headers), "marketer", "contacts:write");
    const query = { ...req.query(), answers: req.queries("answers")?.join() };
    const { kind, name, start, encoding, ...options } = parsed(uploadQuery, query);
    checkImportSize(Number(req.header("content-length")));
    if (!req.raw.body || req.header("content-type")?.startsWith("multipart/"))
      throw new RequestError("BAD_REQUEST", "Send the file’s bytes as the body, not a form.");
    // Cancelling the body stream would close the connection before an error response could be sent.
    const bytes = (req.raw.body as WebStream<Uint8Array>).values({ preventCancel: true });
    const upload = await uploadFile(app, uploader, { kind, name, start: start === "true", encoding, options, bytes });
    const entry = withAuditSubject(`Uploaded a file of ${kind} to import`, { id: upload.id, name });
    await inActorScope(app, uploader, (scope) =>
      recordAudit(scope, { category: "changed", action: "imports.upload", ...entry }),
    );
    return Response.json(upload);
  });

  routes.get("/imports/:id/rejected", async ({ req }) => {
    const reader = authorise(await identifyCaller(app, req.raw.headers), "marketer", "contacts:read");
    const { id } = parsed(byId, req.param());
    const rows = await refusedRows(app, reader.tenantId, id);
    await inActorScope(app, reader, (scope) =>
      recordExport(scope, "imports.export", "Exported an import’s refused rows", id),
    );
    return download("refused-rows", "csv", rows);
  });
  return routes;
}
