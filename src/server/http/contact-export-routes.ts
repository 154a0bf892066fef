import { Hono } from "hono";
import { storable } from "@/flow/json";
import type { App } from "../app";
import { authorise } from "../auth/actor";
import { identifyCaller } from "../auth/identify-caller";
import { contactFilterSchema } from "../contacts/contact-filter";
import { exportContacts } from "../contacts/export-contacts";
import { Refusal } from "../refusal";
import { toCsvLine } from "../csv";

/** Without it, Excel does not read the file as UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";

export function contactExportRoutes(app: App): Hono {
  return new Hono().get("/contacts/export", async (c) => {
    const { tenantId } = authorise(await identifyCaller(app, c.req.raw.headers), "marketer");
    const { data: filter, error } = contactFilterSchema.safeParse(storable(c.req.query()));
    if (error)
      throw new Refusal(
        "BAD_REQUEST",
        error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`).join("; "),
      );

    const { header, batches } = await exportContacts(app, tenantId, filter);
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
