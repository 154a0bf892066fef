import type { BacktestSetup, ContactHistory, SendBlock } from "@/flow/backtest/setup";
import { UNIT_MS } from "@/flow/time";
import { erasedAmong } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";

/**
 * The suppressions, opt-outs and erasures that block messages to these addresses. A block with a `contactId` is that
 * contact's unsubscribe, and applies to other contacts who have the address.
 */
export async function loadSendBlocks(
  scope: TenantScope,
  addresses: string[],
): Promise<(SendBlock & { contactId: string | null })[]> {
  const blocks = await scope.tx.$queryRaw<(SendBlock & { contactId: string | null })[]>`
    SELECT address, (extract(epoch FROM since) * 1000)::float8 AS at, fate, "topicId", "contactId" FROM (
      SELECT address, "createdAt" AS since, 'suppressed' AS fate, NULL::uuid AS "topicId", NULL::uuid AS "contactId"
        FROM suppressions WHERE address = ANY(${addresses}::text[])
      UNION ALL SELECT address, at, CASE WHEN "topicId" IS NULL THEN 'consent' ELSE 'topic' END, "topicId", NULL
        FROM address_refusals WHERE address = ANY(${addresses}::text[])
      UNION ALL SELECT email, "emailConsentAt", 'consent', NULL, id FROM contacts WHERE email = ANY(${addresses}::text[]) AND "emailConsent" = 'unsubscribed'
      UNION ALL SELECT phone, "smsConsentAt", 'consent', NULL, id FROM contacts WHERE phone = ANY(${addresses}::text[]) AND "smsConsent" = 'unsubscribed'
    ) bars`;
  const erased = scope.tenant.hasErasures ? [...(await erasedAmong(scope, addresses))] : [];
  return [
    ...blocks,
    ...erased.map((address) => ({ address, at: 0, fate: "suppressed" as const, topicId: null, contactId: null })),
  ];
}

/** The complaints and declined topics that follow these contacts to any address. */
export function loadPersonalBlocks(
  { tx }: TenantScope,
  contactIds: string[],
): Promise<(Omit<SendBlock, "address"> & { contactId: string })[]> {
  return tx.$queryRaw`
    SELECT "contactId", (extract(epoch FROM at) * 1000)::float8 AS at, "topicId", CASE WHEN "topicId" IS NULL THEN 'complaint' ELSE 'topic' END AS fate
    FROM person_refusals WHERE "contactId" = ANY(${contactIds}::uuid[]) AND (kind = 'complained' OR "topicId" IS NOT NULL)`;
}

/** Real messages from other flows that count towards the frequency cap. */
export async function loadSends(
  { tx }: TenantScope,
  addresses: string[],
  { flowId, from, to, sending }: BacktestSetup,
): Promise<ContactHistory["sends"]> {
  if (!sending.cap) return [];
  return tx.$queryRaw`
    SELECT "to", (extract(epoch FROM coalesce("sentAt", "createdAt")) * 1000)::float8 AS at FROM message_history
    WHERE "to" = ANY(${addresses}::text[]) AND "flowId" <> ${flowId}::uuid AND NOT transactional AND status IN ('sent', 'unknown')
      AND coalesce("sentAt", "createdAt") BETWEEN ${new Date(from - sending.cap.days * UNIT_MS.days)} AND ${new Date(to)}`;
}
