import { lock, Prisma, type TenantScope } from "@/server/platform/db";
import { limitsOf, monthStart, warnOfLimit } from "@/server/tenancy";
import { countMessagesThisMonth } from "./count-messages";
import { holdMessages } from "./holds";
import { makeDue } from "./waiting-messages";

/** Held from counting until the messages are sent or in a batch, and while the limit is changed. */
export const LIMIT_LOCK = "message-limit";

/** Holds the messages that exceed the monthly limit, and returns the rest. */
export async function applyMessageLimit<Message extends { id: string }>(
  scope: TenantScope,
  messages: Message[],
): Promise<Message[]> {
  if (limitsOf(scope.tenant).messagesPerMonth === null || messages.length === 0) return messages;
  await lock(scope, LIMIT_LOCK);
  const limit = limitsOf(await scope.tx.tenant.findFirstOrThrow({ select: { limits: true } })).messagesPerMonth;
  if (limit === null) return messages;
  const used = await countMessagesThisMonth(scope);
  const room = Math.max(0, limit - used);
  await holdMessages(scope, messages.slice(room), "limit", monthStart(scope.now, 1));
  await warnOfLimit(scope, "messagesPerMonth", used + messages.length, limit);
  return messages.slice(0, room);
}

/**
 * Makes up to `room` of the oldest messages held by the limit due now, so that delivery retries them. Null means all.
 */
export async function retryOverLimit(scope: TenantScope, room: number | null): Promise<void> {
  await makeDue(
    scope,
    Prisma.sql`
      SELECT o.id FROM outbox o JOIN messages m ON m.id = o.id WHERE hold = 'limit' AND status = 'held'
      ORDER BY o.id LIMIT ${room}::int FOR NO KEY UPDATE OF o SKIP LOCKED`,
  );
}
