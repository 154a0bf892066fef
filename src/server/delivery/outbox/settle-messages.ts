import { markRecipientsStale } from "@/server/audience";
import { type Message, Prisma, recordset, type TenantScope } from "@/server/platform/db";
import type { MessageReason, ReasonCode } from "../reasons/message-reason";
import { reasonColumns } from "../reasons/write-reason";
import type { Words } from "./words";

export type Settlement = Pick<Message, "id"> &
  Partial<Pick<Message, "from" | "provider" | "providerId">> & { words?: Words } & (
    { status: "sent" } | { status: "skipped" | "failed" | "unknown"; reason: MessageReason }
  );

const POSTPONEMENTS: ReasonCode[] = ["quiet-hours", "cap-postponed"];

/** A sent message keeps the reason that it was postponed for, but drops any note of a hold or a temporary error. */
const KEEPS_REASON = Prisma.sql`given.status = 'sent' AND m."reasonCode" = ANY(${POSTPONEMENTS}::text[])`;

const WORDS = Prisma.raw(
  ["subject", "html", "text", "headers", "layoutId", "slots", "sealed"]
    .map((column) => `"${column}" = CASE WHEN given.text IS NULL THEN m."${column}" ELSE given."${column}" END`)
    .join(", "),
);

function toRow(settlement: Settlement): object {
  const { id, status, from, provider, providerId, words } = settlement;
  const { reasonCode, reasonValues } = reasonColumns(settlement.status === "sent" ? null : settlement.reason);
  const { subject, html, text, headers, layoutId, slots } = words ?? {};
  return {
    id,
    status,
    from,
    provider,
    providerId,
    reasonCode,
    reasonValues,
    subject,
    html,
    text,
    headers,
    layoutId,
    slots,
  };
}

/** Gives messages a final status, which delivery does not retry. One that may have gone is never written again. */
export async function settleMessages(scope: TenantScope, settlements: Settlement[]): Promise<void> {
  const { app, tx, now } = scope;
  if (settlements.length === 0) return;
  await tx.$executeRaw`
    UPDATE messages m SET ${WORDS}, status = given.status, "from" = given."from", provider = given.provider, "providerId" = given."providerId",
      "sentAt" = CASE WHEN given.status = 'sent' THEN ${now}::timestamptz END,
      "versionId" = CASE WHEN given.status IN ('skipped', 'failed') THEN m."versionId" END,
      source = CASE WHEN given.status IN ('skipped', 'failed') THEN m.source END,
      reason = CASE WHEN ${KEEPS_REASON} THEN m.reason END,
      "reasonCode" = CASE WHEN ${KEEPS_REASON} THEN m."reasonCode" ELSE given."reasonCode" END,
      "reasonValues" = CASE WHEN ${KEEPS_REASON} THEN m."reasonValues" ELSE given."reasonValues" END
    FROM ${recordset("messages", settlements.map(toRow))} given
    WHERE m.id = given.id AND m.id = ANY(${settlements.map(({ id }) => id)}::uuid[])`;
  const sent = settlements.filter(({ status }) => status === "sent").map(({ id }) => id);
  if (sent.length > 0) {
    await markRecipientsStale(scope, sent);
    app.metrics.messages.inc({ status: "sent" }, sent.length);
  }
  for (const { status } of settlements) if (status !== "sent") app.metrics.messages.inc({ status });
}

export async function takeFromOutbox({ tx }: TenantScope, messages: { id: string }[]): Promise<void> {
  if (messages.length > 0)
    await tx.$executeRaw`DELETE FROM outbox WHERE id = ANY(${messages.map(({ id }) => id)}::uuid[])`;
}

/** Like `settleMessages`, for messages that the caller has locked in the outbox. */
export async function settleWaiting(scope: TenantScope, settlements: Settlement[]): Promise<void> {
  await takeFromOutbox(scope, settlements);
  await settleMessages(scope, settlements);
}
