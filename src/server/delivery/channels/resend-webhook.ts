import { createHmac, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import { type App, RequestError } from "@/server/platform";
import { inTenant } from "@/server/platform/db";
import { tenantOfMessage } from "../cross-tenant/messages";
import { type DeliveryOutcome, recordDeliveryOutcome } from "./record-outcome";
import { webhookSecrets, type WebhookTarget } from "./webhook-connection";

const TOLERANCE_MS = 5 * 60_000;

/** Resend's opens and clicks are ignored. Millrace tracks its own, so that it can filter out bots. */
const KINDS = new Map<string, DeliveryOutcome["kind"]>([
  ["email.sent", "sent"],
  ["email.delivered", "delivered"],
  ["email.bounced", "undelivered"],
  ["email.failed", "undelivered"],
  // Resend will refuse the address every time, so it is suppressed here too.
  ["email.suppressed", "hard-bounce"],
  ["email.complained", "complained"],
]);

const optionalText = z.string().nullish();
const eventSchema = z.object({
  created_at: z.coerce.date(),
  data: z.object({
    email_id: z.string().regex(/^[!-~]{1,200}$/),
    tags: z.object({ message: z.guid() }).optional().catch(undefined),
    bounce: z.object({ type: optionalText, message: optionalText }).nullish(),
    failed: z.object({ reason: optionalText }).nullish(),
    suppressed: z.object({ message: optionalText }).nullish(),
  }),
});

/** Verifies the Svix signature by hand, because the SDK's verifier reads the system clock instead of the app's. */
function verify(app: App, secret: string, headers: Headers, body: Buffer): void {
  const [id, timestamp, signatures] = ["id", "timestamp", "signature"].map((name) => headers.get(`svix-${name}`) ?? "");
  const hmac = createHmac("sha256", Buffer.from(secret.replace(/^whsec_/, ""), "base64"));
  const expected = Buffer.from(`v1,${hmac.update(`${id}.${timestamp}.`).update(body).digest("base64")}`);
  const given = (signatures ?? "").split(" ").map((signature) => Buffer.from(signature));
  if (!given.some((signature) => signature.length === expected.length && timingSafeEqual(signature, expected)))
    throw new RequestError("UNAUTHORIZED", "The signature does not match the signing secret.");
  if (!(Math.abs(app.clock.now().getTime() - Number(timestamp) * 1_000) <= TOLERANCE_MS))
    throw new RequestError("UNAUTHORIZED", "The signature's time is more than 5 minutes from this server's.");
}

function readOutcome(body: Buffer): DeliveryOutcome | undefined {
  try {
    const json: unknown = JSON.parse(body.toString());
    const kind = KINDS.get(z.object({ type: z.string() }).parse(json).type);
    if (!kind) return undefined;
    const { created_at: at, data } = eventSchema.parse(json);
    const why = data.bounce?.message ?? data.failed?.reason ?? data.suppressed?.message;
    return {
      kind: kind === "undelivered" && data.bounce?.type === "Permanent" ? "hard-bounce" : kind,
      provider: "resend",
      providerId: data.email_id,
      messageId: data.tags?.message,
      at,
      detail: why ? `It was not delivered: ${why}` : "It was not delivered.",
    };
  } catch {
    throw new RequestError(
      "BAD_REQUEST",
      "The body is not a Resend event: JSON with type, created_at and data.email_id.",
    );
  }
}

/**
 * With no `target`, this is the platform's webhook, the only one that may affect any tenant. Returns true if the event
 * matched a message.
 */
export async function receiveResendEvent(
  app: App,
  target: WebhookTarget | undefined,
  headers: Headers,
  body: Buffer,
): Promise<boolean> {
  const secret = target ? (await webhookSecrets(app, target, "resend")).webhookSecret : app.config.resendWebhookSecret;
  if (!secret)
    throw new RequestError(
      "UNAUTHORIZED",
      target ? "The connection has no webhook signing secret yet." : "RESEND_WEBHOOK_SECRET is not set.",
    );
  verify(app, secret, headers, body);
  const outcome = readOutcome(body);
  if (!outcome) return false;
  const tenantId = target?.tenantId ?? (await tenantOfMessage(app, outcome));
  return tenantId ? inTenant(app, tenantId, (scope) => recordDeliveryOutcome(scope, outcome)) : false;
}
