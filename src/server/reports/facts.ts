import { Temporal } from "temporal-polyfill";
import { Prisma } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { messagingOf } from "../tenants/messaging-settings";
import type { Selection } from "./report-filter";

export const METRICS = [
  "entered",
  "sent",
  "delivered",
  "opened",
  "clicked",
  "unsubscribed",
  "bounced",
  "converted",
] as const;
export type Metric = (typeof METRICS)[number];

/** `reached` is what `entered` means for a message node. The other two are what rates are taken of. */
export type FactKind = Metric | "reached" | "trackable" | "deliveryUnknown";

export const kindOf = (metric: Metric, isOfNode: boolean): FactKind =>
  metric === "entered" && isOfNode ? "reached" : metric;

/** Leaves out tests, confirmations and notices to the team. The message is `m`. */
const IS_REPORTED = Prisma.sql`m."runId" IS NOT NULL AND (m."contactId" IS NOT NULL OR NOT m.transactional)`;

/**
 * A row for each thing that a report counts. Totals, charts and lists of people all read these, so they agree.
 * What became of a message is dated by its sending, so that no rate can pass 100%. An order has its own date.
 */
export function factsOf({ tenant }: Scope, { flowId, nodeId, variant, from, to }: Selection): Prisma.Sql {
  const startOf = (date: Temporal.PlainDate): Date => new Date(date.toZonedDateTime(tenant.timezone).epochMilliseconds);
  const [start, end] = [startOf(Temporal.PlainDate.from(from)), startOf(Temporal.PlainDate.from(to).add({ days: 1 }))];
  return Prisma.sql`
    SELECT * FROM (
      SELECT 'entered' AS kind, id, "startedAt" AS at, "flowId", NULL AS "nodeId", NULL AS variant, "contactId",
        id AS "runId", NULL::uuid AS "messageId", NULL AS "orderId", NULL AS currency, NULL::bigint AS amount
      FROM runs
      UNION ALL
      SELECT 'reached', id, "createdAt", "flowId", "nodeId", variant, "contactId", "runId", id, NULL, NULL, NULL
      FROM messages m WHERE ${IS_REPORTED}
      UNION ALL
      SELECT outcome.kind, id, "sentAt", "flowId", "nodeId", variant, "contactId", "runId", id, NULL, NULL, NULL
      FROM messages m, LATERAL (VALUES
        ('sent', true), ('delivered', "deliveredAt" IS NOT NULL), ('opened', "openedAt" IS NOT NULL),
        ('clicked', "clickedAt" IS NOT NULL), ('unsubscribed', "unsubscribedAt" IS NOT NULL),
        ('bounced', "bouncedAt" IS NOT NULL), ('trackable', html IS NOT NULL),
        ('deliveryUnknown', "deliveredAt" IS NULL AND "bouncedAt" IS NULL AND coalesce(provider, '') <> ALL (
          ARRAY(SELECT DISTINCT provider FROM messages WHERE "deliveredAt" IS NOT NULL AND provider IS NOT NULL)))
      ) outcome (kind, holds)
      WHERE outcome.holds AND status = 'sent' AND ${IS_REPORTED}
      UNION ALL
      SELECT 'converted', o.id, o."orderedAt", last."flowId", last."nodeId", last.variant, o."contactId", last."runId",
        last.id, o."externalId", o.currency, greatest(o.total - o.refunded, 0)
      FROM orders o, LATERAL (
        SELECT m.id, m."flowId", m."nodeId", m.variant, m."runId"
        FROM messages m JOIN touches t ON t."messageId" = m.id JOIN runs r ON r.id = m."runId"
        WHERE m."contactId" = o."contactId" AND m."clickedAt" IS NOT NULL
          AND t.kind = 'click' AND t.machine IS NULL AND t."judgeAt" IS NULL
          AND t.at <= o."orderedAt"
          AND t.at >= o."orderedAt" - ${messagingOf(tenant).attributionDays}::int * interval '24 hours'
          AND r.trigger #>> '{order,id}' IS DISTINCT FROM o."externalId"
        ORDER BY t.at DESC, t.id DESC LIMIT 1
      ) last
      WHERE NOT o.cancelled
    ) facts
    WHERE at >= ${start} AND at < ${end}
      ${flowId ? Prisma.sql`AND "flowId" = ${flowId}::uuid` : Prisma.empty}
      ${nodeId ? Prisma.sql`AND "nodeId" = ${nodeId}` : Prisma.empty}
      ${variant ? Prisma.sql`AND variant = ${variant}` : Prisma.empty}`;
}
