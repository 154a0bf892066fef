import { z } from "zod";
import { UNIT_MS } from "@/flow/time";
import { recordStart, recordStop, toPhoneNumber } from "@/server/audience";
import { type App, clearAttempts, countAttempt, RequestError } from "@/server/platform";
import { inTenant } from "@/server/platform/db";
import { loadTwilio } from "@/server/tenancy";
import { BLOCKED_CODES, RECIPIENT_STOPPED } from "../providers/twilio-errors";
import { recordBlockedText } from "./record-blocked-text";
import { type DeliveryOutcome, recordDeliveryOutcome } from "./record-outcome";
import { webhookSecrets, type WebhookTarget } from "./webhook-connection";

const REMEMBER_REPLIES_MS = 30 * UNIT_MS.days;
const STOP = /^(stop ?(all)?|unsubscribe|cancel|end|quit|revoke|opt[ -]?out)[.!]*$/i;
const START = /^(start|unstop)[.!]*$/i;

const KINDS = new Map<string, DeliveryOutcome["kind"]>([
  ["sent", "sent"],
  ["delivered", "delivered"],
  ["undelivered", "undelivered"],
  ["failed", "undelivered"],
]);

type Form = Record<string, string>;

/** Handles both delivery status callbacks and inbound replies. */
export async function receiveTwilioRequest(
  app: App,
  target: WebhookTarget,
  request: Request,
  body: Buffer,
): Promise<void> {
  const { secret } = await webhookSecrets(app, target, "twilio");
  const { pathname, search, searchParams } = new URL(request.url);
  const form: Form = Object.fromEntries(new URLSearchParams(body.toString()));
  const signature = request.headers.get("x-twilio-signature");
  // Twilio signs the public URL, and a reverse proxy may have rewritten the request's.
  const url = app.config.appUrl + pathname + search;
  if (!secret || !signature || !(await loadTwilio()).validateRequest(secret, signature, url, form))
    throw new RequestError("UNAUTHORIZED", "The signature does not match the auth token and APP_URL.");

  const { MessageSid: providerId = "", MessageStatus: status = "", ErrorCode: code } = form;
  if (!/^\w{1,64}$/.test(providerId)) throw new RequestError("BAD_REQUEST", "The request has no MessageSid.");
  const kind = KINDS.get(status);
  if (!kind) return receiveReply(app, target, providerId, form);
  const messageId = z.guid().safeParse(searchParams.get("message")).data;
  await inTenant(app, target.tenantId, async (scope) => {
    if (BLOCKED_CODES.has(Number(code)) && (await recordBlockedText(scope, { providerId, messageId }, Number(code))))
      return;
    await recordDeliveryOutcome(scope, {
      kind: Number(code) === RECIPIENT_STOPPED ? "stopped" : kind,
      provider: "twilio",
      providerId,
      messageId,
      at: scope.now,
      detail: `It was not delivered${code ? ` (Twilio error ${code})` : ""}.`,
    });
  });
}

async function receiveReply(app: App, { tenantId }: WebhookTarget, sid: string, form: Form): Promise<void> {
  const word = form.OptOutType || (form.Body ?? "").trim();
  const act = STOP.test(word) ? recordStop : START.test(word) ? recordStart : undefined;
  const phone = toPhoneNumber(form.From ?? "", null);
  if (!act || !phone) return;
  // Replies have no timestamp, so dedupe by id. Otherwise a redelivered START could undo a later STOP.
  const key = `twilio-reply:${tenantId}:${sid}`;
  if ((await countAttempt(app, key, REMEMBER_REPLIES_MS)) > 1) return;
  await inTenant(app, tenantId, (scope) => act(scope, phone)).catch(async (error: unknown) => {
    await clearAttempts(app, key);
    throw error;
  });
}
