import { Hono } from "hono";
import type { App } from "../app";
import { recordExport } from "../audit/record-export";
import { actAs, authorise } from "../auth/actor";
import { identifyCaller } from "../auth/identify-caller";
import { contactFilterSchema } from "../contacts/contact-filter";
import { exportContacts } from "../contacts/export-contacts";
import { toCsvLine } from "../csv";
import { parseQuery } from "./parse-query";

/** Without it, Excel does not read the file as UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";

export function contactExportRoutes(app: App): Hono {
  return new Hono().get("/contacts/export", async (c) => {
    const reader = authorise(await identifyCaller(app, c.req.raw.headers), "marketer", "contacts:read");
    const filter = parseQuery(contactFilterSchema, c.req.query());

    const { header, batches } = await exportContacts(app, reader.tenantId, filter);
    // The filter's words may name a contact, so they are not recorded.
    const summary = Object.values(filter).some(Boolean)
      ? "Exported contacts that match a filter"
      : "Exported all contacts";
    await actAs(app, reader, (scope) => recordExport(scope, "contacts.export", summary, filter.segmentId));
    const encoder = new TextEncoder();
    const body = new ReadableStream<Uint8Array>({
      start: (stream) => stream.enqueue(encoder.encode(BYTE_ORDER_MARK + toCsvLine(header))),
      async pull(stream) {
        const { done, value } = await batches.next();
        if (done) stream.close();
        else stream.enqueue(encoder.encode(value.map(toCsvLine).join("")));
      },
    });
    return c.body(body, 200, {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": 'attachment; filename="contacts.csv"',
      "cache-control": "no-store",
    });
  });
}
