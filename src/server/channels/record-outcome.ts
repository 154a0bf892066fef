import { storableText } from "@/flow/json";
import { watchRate } from "../brake/watch-flows";
import type { Message } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { settleMessages } from "../messages/settle-messages";
import { recordStop } from "../suppressions/stop-and-start";
import { suppress } from "../suppressions/suppress";

/** What a provider says became of a message. */
export interface Outcome {
  kind: "sent" | "delivered" | "undelivered" | "hard-bounce" | "stopped" | "complained";
  provider: "resend" | "twilio";
  providerId: string;
  /** Our own id. With it, the message is found even before its send has been recorded. */
  messageId?: string;
  at: Date;
  detail?: string;
}

type Known = Pick<Message, "id" | "flowId" | "to" | "status" | "deliveredAt" | "bouncedAt" | "complainedAt">;

/**
 * Each outcome has its own column and suppresses only as it fills it. So their order does not matter, and a repeat does
 * not bring back a suppression that was lifted since. False if the tenant has no such message.
 */
export async function recordOutcome(scope: Scope, outcome: Outcome): Promise<boolean> {
  const { kind, provider, providerId, messageId = null, at } = outcome;
  const channel = provider === "twilio" ? "sms" : "email";
  const [message] = await scope.tx.$queryRaw<Known[]>`
    SELECT id, "flowId", "to", status, "deliveredAt", "bouncedAt", "complainedAt" FROM messages
    WHERE (id = ${messageId}::uuid OR "providerId" = ${providerId}) AND channel = ${channel}::"Channel"
    LIMIT 1 FOR NO KEY UPDATE`;
  if (!message) return false;
  const { id, flowId, to, status, deliveredAt, bouncedAt, complainedAt } = message;
  const detail = outcome.detail && storableText(outcome.detail.slice(0, 500));
  const update = (data: Partial<Known> & { reason?: string }) => scope.tx.message.updateMany({ where: { id }, data });

  if (status === "unknown") await settleMessages(scope, [{ id, status: "sent", provider, providerId }]);
  if (kind === "delivered" && !deliveredAt) await update({ deliveredAt: at });
  if (kind === "complained" && !complainedAt) {
    await update({ complainedAt: at });
    await suppress(scope, [to], "complaint");
    await watchRate(scope, flowId, "complaints");
  }
  if ((kind === "undelivered" || kind === "stopped") && !bouncedAt) {
    await update({ bouncedAt: at, reason: detail });
    if (kind === "stopped") await recordStop(scope, to);
    await watchRate(scope, flowId, "bounces");
  }
  // A hard bounce may follow a soft one, and its own time tells it from a repeat of itself.
  if (kind === "hard-bounce" && bouncedAt?.getTime() !== at.getTime()) {
    await update({ bouncedAt: at, reason: detail });
    await suppress(scope, [to], "bounce", detail);
    await watchRate(scope, flowId, "bounces");
  }
  return true;
}
