import { Prisma } from "../db/generated/client";
import type { Scope } from "../db/scope";
import type { Outgoing } from "./providers/provider";
import { renderHeldAgain } from "./render-held-again";
import { settleMessages } from "./settle-messages";

/** Why the message `m` must not be sent now, or null. An opt-out holds for the contact and for the address. */
export const REASON_TO_SKIP = Prisma.sql`CASE
  WHEN (SELECT "emailConsent" FROM contacts WHERE id = m."contactId") = 'unsubscribed'
    OR (SELECT bool_or("emailConsent" = 'unsubscribed') FROM contacts WHERE email = m."to") THEN 'The contact has unsubscribed.'
  
  WHEN (SELECT "archivedAt" FROM flows WHERE id = m."flowId") IS NOT NULL THEN 'The flow was archived.'
  ELSE (SELECT "endReason" FROM runs WHERE id = m."runId")
END`;

export const OUTGOING_COLUMNS = Prisma.sql`id, "to", subject, html, text, headers`;

/** Locks a flow's due messages, settles those that may not go out, and returns the rest in the order of their ids. */
export async function claimMessages(
  scope: Scope,
  flowId: string,
  limit: number,
): Promise<{ handled: number; sendable: Outgoing[] }> {
  const due = await scope.tx.$queryRaw<(Outgoing & { skip: string | null; unrendered: boolean })[]>`
    SELECT ${OUTGOING_COLUMNS}, ${REASON_TO_SKIP} AS skip, source IS NOT NULL AS unrendered FROM (
      SELECT * FROM messages WHERE "flowId" = ${flowId}::uuid AND "dueAt" <= ${scope.now}
        AND (SELECT "pausedAt" FROM flows WHERE id = ${flowId}::uuid) IS NULL
      ORDER BY "dueAt" LIMIT ${limit} FOR NO KEY UPDATE SKIP LOCKED
    ) m ORDER BY id`;
  await settleMessages(
    scope,
    due.flatMap(({ id, skip }) => (skip ? [{ id, status: "skipped", reason: skip } as const] : [])),
  );
  const allowed = due.filter(({ skip }) => !skip);
  await renderHeldAgain(
    scope,
    allowed.filter(({ unrendered }) => unrendered).map(({ id }) => id),
  );
  return { handled: due.length, sendable: allowed.filter(({ unrendered }) => !unrendered) };
}
