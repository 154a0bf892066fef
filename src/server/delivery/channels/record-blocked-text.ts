import type { Message, TenantScope } from "@/server/platform/db";
import { settleMessages } from "../outbox/settle-messages";
import { holdChannel } from "../problems/hold-channel";
import { hasWorkedLately } from "../problems/suspect-refusals";
import { providerFor } from "../providers/provider-for";

/**
 * For a text that Twilio took and then blocked because of its sender. It fails, so that it can be sent again, and is no
 * bounce. Unless other texts are arriving, the channel is held. Returns false if the send is not yet recorded.
 */
export async function recordBlockedText(
  scope: TenantScope,
  { providerId, messageId = null }: { providerId: string; messageId?: string | null },
  code: number,
): Promise<boolean> {
  const [message] = await scope.tx.$queryRaw<Pick<Message, "id" | "channel" | "from" | "status" | "providerId">[]>`
    SELECT id, channel, "from", status, "providerId" FROM messages
    WHERE (id = ${messageId}::uuid OR "providerId" = ${providerId}) AND channel = 'sms' LIMIT 1 FOR NO KEY UPDATE`;
  if (!message || message.status === "unknown" || (message.status === "queued" && !message.from)) return false;
  // Otherwise the callback is a repeat, or is about an attempt before the latest.
  if (message.status !== "sent" || message.providerId !== providerId) return true;

  const detail = `Twilio took it but blocked it, because of the account or its sender (error ${code}).`;
  const { id, from } = message;
  await settleMessages(scope, [{ id, from, status: "failed", reason: { code: "provider-error", detail } }]);
  const provider = await providerFor(scope, "sms");
  if ("send" in provider && !(await hasWorkedLately(scope, message, "deliveredAt")))
    await holdChannel(scope, "sms", provider, { reason: `Twilio blocks this sender’s texts (error ${code}).` });
  return true;
}
