import { updateRows } from "../db/bulk";
import type { Message } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { markRecipientsStale } from "../segments/mark-stale";

export type Settlement = Pick<Message, "id"> & { status: "sent" | "skipped" | "failed" | "unknown" } & Partial<
    Pick<Message, "reason" | "from" | "provider" | "providerId" | "batchId">
  >;

/** Gives messages a status that delivery does not come back to. */
export async function settleMessages(scope: Scope, settlements: Settlement[]): Promise<void> {
  const { app, tx, now } = scope;
  const blank = { from: null, provider: null, providerId: null, batchId: null, dueAt: null };
  const rows = settlements.map((settlement) => ({
    ...blank,
    ...settlement,
    sentAt: settlement.status === "sent" ? now : null,
  }));
  await updateRows(
    tx,
    "messages",
    rows.filter(({ reason }) => reason),
  );
  await updateRows(
    tx,
    "messages",
    rows.filter(({ reason }) => !reason),
  );
  const sent = settlements.filter(({ status }) => status === "sent").map(({ id }) => id);
  if (sent.length > 0) {
    // A sent message keeps the reason for which it was postponed, and no note of passing trouble.
    await tx.$executeRaw`UPDATE messages SET reason = NULL WHERE id = ANY(${sent}::uuid[]) AND reason NOT LIKE 'Postponed%'`;
    await markRecipientsStale(scope, sent);
  }
  for (const { status } of settlements) app.metrics.messages.inc({ status });
}
