import type { ReadableStream as WebStream } from "node:stream/web";
import { Hono } from "hono";
import type { ZodOpenApiPathsObject } from "zod-openapi";
import {
  checkProductFileSize,
  ENCODING_QUESTION,
  importProducts,
  productFileOptionsSchema,
  productImportSchema,
  UnknownEncoding,
} from "@/server/operations/for-entry";
import { type App, RequestError } from "@/server/platform";
import { inActorScope, recordAudit } from "@/server/tenancy";
import { authorise, identifyCaller } from "@/server/tenancy/for-entry";
import { parseQuery } from "./parse-query";

export const PRODUCT_FILE_PATHS: ZodOpenApiPathsObject = {
  "/products/import": {
    post: {
      operationId: "products-import",
      summary: "Add or update products from Shopify’s or WooCommerce’s export, a Google Merchant feed or a table",
      tags: ["products"],
      security: [{ Authorization: [] }],
      requestParams: { query: productFileOptionsSchema },
      requestBody: {
        required: true,
        content: { "application/octet-stream": { schema: { type: "string", format: "binary" } } },
      },
      responses: {
        200: {
          description: "What was saved and refused",
          content: { "application/json": { schema: productImportSchema } },
        },
        400: { description: "The file cannot be read, and nothing was saved" },
        413: { description: "The file has more than 100,000 rows or 50 MB" },
      },
    },
  },
};

export function productFileRoutes(app: App): Hono {
  return new Hono().post("/products/import", async ({ req }) => {
    const uploader = authorise(await identifyCaller(app, req.raw.headers), "marketer", "contacts:write");
    const options = parseQuery(productFileOptionsSchema, req.query());
    checkProductFileSize(Number(req.header("content-length")));
    if (!req.raw.body || req.header("content-type")?.startsWith("multipart/"))
      throw new RequestError("BAD_REQUEST", "Send the file’s bytes as the body, not a form.");
    // Cancelling the body stream would close the connection before an error response could be sent.
    const bytes = (req.raw.body as WebStream<Uint8Array>).values({ preventCancel: true });
    try {
      const result = await importProducts(app, uploader.tenantId, bytes, options);
      const summary = `Imported a file of products: ${result.added} added, ${result.changed} changed`;
      await inActorScope(app, uploader, (scope) =>
        recordAudit(scope, { category: "changed", action: "products.import", summary }),
      );
      return Response.json(result);
    } catch (error) {
      if (!(error instanceof UnknownEncoding)) throw error;
      return Response.json({ message: error.message, encodingQuestion: ENCODING_QUESTION }, { status: 400 });
    }
  });
}
