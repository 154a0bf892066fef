import type { ReasonCode } from "@/server/delivery";
import { type MessageStatus, Prisma } from "@/server/platform/db";

const { sql } = Prisma;

export const MESSAGE_REASONS = {
  sent: "Sent",
  "sent-after-quiet-hours": "Sent after quiet hours",
  "sent-after-cap": "Sent once the cap allowed",
  bounced: "Sent, but not delivered",
  queued: "About to be sent",
  "quiet-hours": "Waiting for quiet hours to end",
  "cap-postponed": "Waiting for the cap to allow it",
  cap: "Stopped by the cap",
  unsubscribed: "Unsubscribed",
  "not-subscribed": "Not subscribed",
  topic: "Declined the topic",
  suppressed: "The address is suppressed",
  "no-address": "No address to send to",
  duplicate: "The same address already gets it",
  "exit-before-sending": "Met the exit condition before it could go",
  "run-ended": "The run ended before it could go",
  discarded: "Discarded",
  "coupon-redeemed": "Had already used the coupon code",
  content: "Held for a blank value or its template",
  brake: "Held by the brake",
  limit: "Held by the monthly limit",
  coupon: "Held until its coupon has a code",
  suspension: "Held after a suspension",
  quota: "Held by the provider’s quota",
  "provider-unavailable": "Held until sending is mended",
  "provider-retry": "The provider will be tried again",
  "provider-failed": "Could not be sent",
  "provider-unknown": "May or may not have been sent",
  skipped: "Skipped for another reason",
};
export type MessageCode = keyof typeof MESSAGE_REASONS;

/**
 * The public code of each stored reason, by the message's status. A reason can outlast the status that it was given
 * with: a message that the limit held keeps that reason while it is in flight. Any status not named has its default.
 */
export const PUBLIC_CODES: Record<ReasonCode, Partial<Record<MessageStatus, MessageCode>>> = {
  blanks: { held: "content" },
  "template-unapproved": { held: "content" },
  "render-failed": { held: "content" },
  "no-email": { skipped: "no-address" },
  "no-phone": { skipped: "no-address" },
  "invalid-email": { skipped: "no-address" },
  "no-team-member": { skipped: "skipped" },
  other: { held: "content", skipped: "skipped" },
  suppressed: { skipped: "suppressed" },
  erased: { skipped: "suppressed" },
  unsubscribed: { skipped: "unsubscribed" },
  "address-unsubscribed": { skipped: "unsubscribed" },
  complained: { skipped: "suppressed" },
  duplicate: { skipped: "duplicate" },
  "not-subscribed": { skipped: "not-subscribed" },
  "topic-declined": { skipped: "topic" },
  "flow-archived": { skipped: "run-ended" },
  "run-ended": { skipped: "run-ended" },
  "exit-rule": { skipped: "exit-before-sending" },
  "quiet-hours": { queued: "quiet-hours", sent: "sent-after-quiet-hours" },
  "cap-postponed": { queued: "cap-postponed", sent: "sent-after-cap" },
  "cap-reached": { skipped: "cap" },
  resumed: { held: "suspension" },
  limit: { held: "limit" },
  brake: { held: "brake" },
  coupon: { held: "coupon" },
  "coupon-redeemed": { skipped: "coupon-redeemed" },
  discarded: { skipped: "discarded" },
  "marked-sent": { sent: "sent" },
  undecryptable: { failed: "provider-failed" },
  unprepared: { failed: "provider-failed", unknown: "provider-unknown" },
  "provider-unavailable": { held: "provider-unavailable" },
  "over-quota": { held: "quota" },
  "provider-error": { queued: "provider-retry", failed: "provider-failed", unknown: "provider-unknown" },
  "will-retry": { queued: "provider-retry" },
  "out-of-attempts": { failed: "provider-failed" },
  "denied-after-attempt": { unknown: "provider-unknown" },
  "attempt-conflict": { unknown: "provider-unknown" },
  "attempt-unrepeatable": { unknown: "provider-unknown" },
  "account-changed": { unknown: "provider-unknown" },
  undelivered: { sent: "bounced" },
};

const DEFAULT_CODES: Record<MessageStatus, MessageCode> = {
  sent: "sent",
  queued: "provider-retry",
  held: "content",
  skipped: "skipped",
  failed: "provider-failed",
  unknown: "provider-unknown",
};

/** SQL expression: the public code of the message `m`. Totals, lists and explanations all use it, so they agree. */
export const MESSAGE_CODE = sql`CASE
  WHEN m.status = 'sent' AND m."bouncedAt" IS NOT NULL THEN 'bounced'
  WHEN m.status IN ('sent', 'queued') AND m."reasonCode" IS NULL THEN m.status::text
  ELSE coalesce(
    ${JSON.stringify(PUBLIC_CODES)}::jsonb -> m."reasonCode" ->> m.status::text,
    ${JSON.stringify(DEFAULT_CODES)}::jsonb ->> m.status::text) END`;
