import { toEmailAddress } from "@/flow/email-address";
import { suppress } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";

/** Records a spam report about a message that retention has removed. Returns false if there was no such message. */
export async function recordLateComplaint(scope: TenantScope, id: string, at: Date): Promise<boolean> {
  const { removedMessage } = scope.tx;
  const message = await removedMessage.findFirst({ where: { id } });
  if (!message) return false;
  const { count } = await removedMessage.updateMany({ where: { id, complainedAt: null }, data: { complainedAt: at } });
  if (count > 0)
    await suppress(scope, [toEmailAddress(message.to) ?? message.to], "complaint", undefined, message.contactId);
  return true;
}
