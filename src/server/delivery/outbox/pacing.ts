import { cappedUntil, quietUntil } from "@/flow/pacing";
import { UNIT_MS } from "@/flow/time";
import { loadContacts } from "@/server/audience";
import { lock, type TenantScope } from "@/server/platform/db";
import { messagingOf, type MessagingSettings } from "@/server/tenancy";
import type { MessageReason } from "../reasons/message-reason";
import { IN_BATCHES } from "./batches";

interface PacedMessage {
  id: string;
  to: string;
  contactId: string | null;
  transactional: boolean;
}

/** A message that is postponed until `dueAt`, or skipped if that is null. */
interface PacingDecision {
  id: string;
  reason: MessageReason;
  dueAt: Date | null;
}

/** Applies quiet hours, then the frequency cap, to marketing messages. Returns those that it postpones or skips. */
export async function applyPacing(scope: TenantScope, messages: PacedMessage[]): Promise<PacingDecision[]> {
  const { quietHours, cap } = messagingOf(scope.tenant);
  const marketing = messages.filter(({ transactional }) => !transactional);
  const stopped = new Map<string, PacingDecision>();
  if (quietHours && marketing.length > 0) {
    const contacts = await loadContacts(
      scope,
      marketing.map(({ contactId }) => contactId),
    );
    for (const { id, contactId } of marketing) {
      const zone = contacts.get(contactId ?? "")?.timezone ?? scope.tenant.timezone;
      const dueAt = quietUntil(quietHours, scope.now, zone);
      if (dueAt) stopped.set(id, { id, dueAt, reason: { code: "quiet-hours", until: quietHours.to, zone } });
    }
  }
  const outsideQuietHours = marketing.filter(({ id }) => !stopped.has(id));
  return [
    ...stopped.values(),
    ...(cap && outsideQuietHours.length > 0 ? await applyCap(scope, cap, outsideQuietHours) : []),
  ];
}

async function applyCap(
  scope: TenantScope,
  { count, days, then }: NonNullable<MessagingSettings["cap"]>,
  messages: PacedMessage[],
): Promise<PacingDecision[]> {
  const { tx, now } = scope;
  const windowMs = days * UNIT_MS.days;
  // The lock makes concurrent flows count each other's messages. Messages in flight count as sent now.
  await lock(scope, "caps");
  const earlier = await tx.$queryRaw<{ to: string; at: Date }[]>`
    SELECT * FROM (
      SELECT "to", CASE WHEN status = 'queued' THEN ${now}::timestamptz ELSE coalesce("sentAt", "createdAt") END AS at FROM messages
      WHERE "to" = ANY(${messages.map(({ to }) => to)}::text[]) AND NOT transactional AND (status IN ('sent', 'unknown') OR status = 'queued' AND id = ANY(${IN_BATCHES}))
    ) m WHERE at > ${new Date(now.getTime() - windowMs)} ORDER BY at`;
  const sent = new Map<string, Date[]>();
  for (const { to, at } of earlier) sent.set(to, [...(sent.get(to) ?? []), at]);

  return messages.flatMap(({ id, to }): PacingDecision[] => {
    const times = sent.get(to) ?? [];
    const dueAt = cappedUntil({ count, days, then }, times);
    if (!dueAt) sent.set(to, [...times, now]);
    else if (then === "skip") return [{ id, dueAt: null, reason: { code: "cap-reached", count, days } }];
    return dueAt ? [{ id, dueAt, reason: { code: "cap-postponed", count, days } }] : [];
  });
}
