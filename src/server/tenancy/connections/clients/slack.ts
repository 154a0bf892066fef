import { isSuccess, statusError } from "@/nodes/http-request/status-error";
import type { Connection } from "@/sdk/execution-context";
import type { Egress } from "./address-guard";
import { guardedRequest } from "./guarded-request";

/** Escapes Slack markup, so that contact data cannot inject mentions or disguised links. */
const escaped = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export async function postToSlack(egress: Egress, { secret }: Connection, text: string): Promise<void> {
  const reply = await guardedRequest(egress, new URL(secret), {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ text: escaped(text) }),
  });
  if (!isSuccess(reply.status)) throw statusError("Slack", reply.status, reply.text, reply.headers);
}
