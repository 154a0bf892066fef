import type { PastEvent, PastMessage } from "@/flow/facts";
import type { EventsRule } from "@/flow/rules/rule";
import { windowStart } from "@/flow/rules/rule-tests";
import type { TenantScope } from "@/server/platform/db";

/** Loads the contacts' events that these filters could count. Properties are loaded only if a filter tests them. */
export async function loadPastEvents(
  { tx, now }: TenantScope,
  contactIds: string[],
  filters: EventsRule["events"][],
): Promise<Map<string, PastEvent[]>> {
  const from = new Date(Math.max(0, Math.min(...filters.map(({ withinDays }) => windowStart(withinDays, now)))));
  const withProperties = filters.filter(({ where }) => where?.length).map(({ name }) => name);
  const rows = await tx.$queryRaw<{ contactId: string; events: PastEvent[] }[]>`
    SELECT "contactId", json_agg(json_build_object('name', name, 'at', extract(epoch FROM "occurredAt") * 1000,
      'properties', CASE WHEN name = ANY(${withProperties}::text[]) THEN payload -> 'properties' END)) AS events
    FROM events WHERE "contactId" = ANY(${contactIds}::uuid[]) AND name = ANY(${filters.map(({ name }) => name)}::text[])
      AND status = 'processed' AND "occurredAt" >= ${from} GROUP BY "contactId"`;
  return new Map(rows.map((row) => [row.contactId, row.events]));
}

export async function loadPastMessages({ tx }: TenantScope, contactIds: string[]): Promise<Map<string, PastMessage[]>> {
  const rows = await tx.$queryRaw<{ contactId: string; messages: PastMessage[] }[]>`
    SELECT "contactId", json_agg(json_build_object('flowId', "flowId", 'received', extract(epoch FROM "sentAt") * 1000,
      'opened', extract(epoch FROM "openedAt") * 1000, 'clicked', extract(epoch FROM "clickedAt") * 1000)) AS messages
    FROM message_history WHERE "contactId" = ANY(${contactIds}::uuid[]) AND status = 'sent' GROUP BY "contactId"`;
  return new Map(rows.map((row) => [row.contactId, row.messages]));
}
