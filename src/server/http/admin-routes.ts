import { Hono } from "hono";
import { exportTenant, recordTenantExport } from "../admin/export-tenant";
import { id } from "../api/schemas";
import type { App } from "../app";
import { actAs, authoriseAdmin } from "../auth/actor";
import { identifyCaller } from "../auth/identify-caller";
import { found } from "../refusal";

export function adminRoutes(app: App): Hono {
  return new Hono().get("/admin/tenants/:id/export", async (c) => {
    const actor = authoriseAdmin(app, await identifyCaller(app, c.req.raw.headers));
    const tenantId = found(id.safeParse(c.req.param("id")).data, "tenant");
    const reveal = c.req.query("reveal") === "true";
    await actAs(app, { tenantId, actor }, (scope) => recordTenantExport(scope, reveal));
    const pages = exportTenant(app, tenantId, reveal);
    const encoder = new TextEncoder();
    const body = new ReadableStream<Uint8Array>({
      async pull(stream) {
        const { done, value } = await pages.next();
        if (done) stream.close();
        else stream.enqueue(encoder.encode(value));
      },
    });
    return c.body(body, 200, {
      "content-type": "application/x-ndjson",
      "content-disposition": `attachment; filename="tenant-${tenantId}.ndjson"`,
      "cache-control": "no-store",
    });
  });
}
