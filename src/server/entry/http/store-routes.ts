import { Hono } from "hono";
import { receiveApproval } from "@/server/commerce/for-entry";
import { receiveStoreWebhook } from "@/server/engine/for-entry";
import { type App, RequestError } from "@/server/platform";
import { readBody } from "./read-body";

const UUID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}";

const STORE = `/:tenantId{${UUID}}/:connectionId{${UUID}}`;
const MAX_APPROVAL_BYTES = 10_000;

function readApproval(bytes: Buffer): unknown {
  try {
    if (bytes.length <= MAX_APPROVAL_BYTES) return JSON.parse(bytes.toString());
  } catch {
    // It is refused below.
  }
  throw new RequestError("BAD_REQUEST", "The body must be the JSON that the store's approval page sends.");
}

export function storeRoutes(app: App): Hono {
  return new Hono()
    .post(STORE, async (c) => {
      const { raw } = c.req;
      const { tenantId = "", connectionId = "" } = c.req.param() as Record<string, string>;
      const answer = await receiveStoreWebhook(app, { tenantId, connectionId }, raw.headers, await readBody(raw));
      return c.json({ outcome: answer.outcome, message: answer.reason }, answer.status);
    })
    .post(`${STORE}/approval`, async (c) => {
      const { tenantId = "", connectionId = "" } = c.req.param() as Record<string, string>;
      await receiveApproval(app, tenantId, connectionId, readApproval(await readBody(c.req.raw)));
      return c.json({ ok: true });
    });
}
