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

/** For each marketing message, the end of a daily period in its contact's time zone, if that period is under way. */
async function endsOf(
  scope: TenantScope,
  messages: PacedMessage[],
  period: MessagingSettings["quietHours"],
): Promise<{ id: string; end: Date; zone: string }[]> {
  const marketing = messages.filter(({ transactional }) => !transactional);
  if (!period || marketing.length === 0) return [];
  const contacts = await loadContacts(
    scope,
    marketing.map(({ contactId }) => contactId),
  );
  return marketing.flatMap(({ id, contactId }) => {
    const zone = contacts.get(contactId ?? "")?.timezone ?? scope.tenant.timezone;
    const end = quietUntil(period, scope.now, zone);
    return end ? { id, end, zone } : [];
  });
}

export async function applyQuietHours(
  scope: TenantScope,
  messages: PacedMessage[],
): Promise<(PacingDecision & { dueAt: Date })[]> {
  const { quietHours } = messagingOf(scope.tenant);
  const until = quietHours?.to ?? "";
  const quiet = await endsOf(scope, messages, quietHours);
  return quiet.map(({ id, end, zone }) => ({ id, dueAt: end, reason: { code: "quiet-hours", until, zone } }));
}

/** The milliseconds until quiet hours next begin for each marketing message, by id. */
export async function timeUntilQuietHours(scope: TenantScope, messages: PacedMessage[]): Promise<Map<string, number>> {
  const { quietHours } = messagingOf(scope.tenant);
  const waking = await endsOf(scope, messages, quietHours && { from: quietHours.to, to: quietHours.from });
  return new Map(waking.map(({ id, end }) => [id, end.getTime() - scope.now.getTime()]));
}

/** Applies quiet hours, then the frequency cap, to marketing messages. Returns those that it postpones or skips. */
export async function applyPacing(scope: TenantScope, messages: PacedMessage[]): Promise<PacingDecision[]> {
  const { cap } = messagingOf(scope.tenant);
  const stopped = new Map((await applyQuietHours(scope, messages)).map((decision) => [decision.id, decision]));
  const outsideQuietHours = messages.filter(({ id, transactional }) => !transactional && !stopped.has(id));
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
      SELECT "to", CASE WHEN status = 'queued' THEN ${now}::timestamptz ELSE coalesce("sentAt", "createdAt") END AS at FROM message_history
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
