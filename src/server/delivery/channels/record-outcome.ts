import { toEmailAddress } from "@/flow/email-address";
import { storableText } from "@/flow/json";
import { recordStop, suppress } from "@/server/audience";
import type { Message, TenantScope } from "@/server/platform/db";
import { checkBrakeRate } from "../brake/check-brake";
import { settleMessages } from "../outbox/settle-messages";
import { reasonData } from "../reasons/write-reason";
import { recordLateComplaint } from "./record-late-complaint";

/** A provider's report of what happened to a message. */
export interface DeliveryOutcome {
  kind: "sent" | "delivered" | "undelivered" | "hard-bounce" | "stopped" | "complained";
  provider: "resend" | "twilio";
  providerId: string;
  /** Millrace's message id. It finds the message even before the send has been recorded. */
  messageId?: string;
  at: Date;
  detail?: string;
}

type MessageState = Pick<
  Message,
  "id" | "flowId" | "contactId" | "to" | "status" | "deliveredAt" | "bouncedAt" | "complainedAt"
>;

/**
 * Idempotent and order-independent: each outcome has its own column, and suppresses the address only when it sets that
 * column. So a repeated webhook does not restore a suppression that has since been lifted. Returns false if the tenant
 * has no such message.
 */
export async function recordDeliveryOutcome(scope: TenantScope, outcome: DeliveryOutcome): Promise<boolean> {
  const { kind, provider, providerId, messageId = null, at } = outcome;
  const channel = provider === "twilio" ? "sms" : "email";
  const [message] = await scope.tx.$queryRaw<MessageState[]>`
    SELECT id, "flowId", "contactId", "to", status, "deliveredAt", "bouncedAt", "complainedAt" FROM messages
    WHERE (id = ${messageId}::uuid OR "providerId" = ${providerId}) AND channel = ${channel}::"Channel"
    LIMIT 1 FOR NO KEY UPDATE`;
  if (!message) return kind === "complained" && !!messageId && recordLateComplaint(scope, messageId, at);
  const { id, flowId, contactId, status, deliveredAt, bouncedAt, complainedAt } = message;
  const to = toEmailAddress(message.to) ?? message.to;
  const detail = outcome.detail && storableText(outcome.detail.slice(0, 500));
  const update = (data: Partial<MessageState>) => scope.tx.message.updateMany({ where: { id }, data });
  const bounce = { bouncedAt: at, ...(detail !== undefined && reasonData({ code: "undelivered", detail })) };

  if (status === "unknown") await settleMessages(scope, [{ id, status: "sent", provider, providerId }]);
  if (kind === "delivered" && !deliveredAt) await update({ deliveredAt: at });
  if (kind === "complained" && !complainedAt) {
    await update({ complainedAt: at });
    await suppress(scope, [to], "complaint", undefined, contactId);
    await checkBrakeRate(scope, flowId, "complaints");
  }
  if ((kind === "undelivered" || kind === "stopped") && !bouncedAt) {
    await update(bounce);
    if (kind === "stopped") await recordStop(scope, to);
    await checkBrakeRate(scope, flowId, "bounces");
  }
  // A hard bounce may follow a soft one, so `bouncedAt` may be set already. Only an equal timestamp means a repeat.
  if (kind === "hard-bounce" && bouncedAt?.getTime() !== at.getTime()) {
    await update(bounce);
    await suppress(scope, [to], "bounce", detail);
    await checkBrakeRate(scope, flowId, "bounces");
  }
  return true;
}
