import { definitionSchema } from "@/flow/definition";
import { PURCHASE_EVENT } from "@/flow/facts";
import { found } from "@/server/platform";
import { Prisma, type TenantScope } from "@/server/platform/db";

const DEFAULT_GOAL = { event: PURCHASE_EVENT, withinDays: 30 };

export interface ExperimentDesign {
  flowId: string;
  goal: typeof DEFAULT_GOAL;
  /**
   * The latest holdout: its percentage, the consecutive versions that used it, and whether the newest version still
   * does.
   */
  holdout?: { percent: number; versionIds: string[]; isOn: boolean };
}

export async function loadExperimentDesign({ tx }: TenantScope, flowId: string): Promise<ExperimentDesign> {
  const { liveVersionId } = found(
    await tx.flow.findFirst({ where: { id: flowId }, select: { liveVersionId: true } }),
    "flow",
  );
  const removed = await tx.removedRun.groupBy({ by: "versionId", where: { flowId } });
  const ids = [...removed.map(({ versionId }) => versionId), ...(liveVersionId ? [liveVersionId] : [])];
  const stored = await tx.flowVersion.findMany({
    where: { flowId, OR: [{ runs: { some: {} } }, { id: { in: ids } }] },
    orderBy: { number: "desc" },
  });
  const versions = stored.map(({ id, definition }) => ({ id, ...definitionSchema.parse(definition).settings }));
  const goal = versions[0]?.goal ?? DEFAULT_GOAL;

  const latest = versions.findIndex(({ holdoutPercent }) => holdoutPercent);
  const percent = versions[latest]?.holdoutPercent;
  if (!percent) return { flowId, goal };
  const end = versions.findIndex(({ holdoutPercent }, index) => index > latest && holdoutPercent !== percent);
  const versionIds = versions.slice(latest, end < 0 ? undefined : end).map(({ id }) => id);
  return { flowId, goal, holdout: { percent, versionIds, isOn: latest === 0 } };
}

/** Adds whether each participant reached the goal within the goal window, which is the same length for everyone. */
function withOutcome({ event, withinDays }: ExperimentDesign["goal"], participants: Prisma.Sql): Prisma.Sql {
  const closes = Prisma.sql`s.at + ${withinDays}::float * interval '24 hours'`;
  const success =
    event === PURCHASE_EVENT
      ? Prisma.sql`SELECT FROM orders o WHERE o."contactId" = s."contactId" AND NOT o.cancelled
          AND o."externalId" IS DISTINCT FROM r."orderId" AND o."orderedAt" > s.at AND o."orderedAt" <= ${closes}`
      : Prisma.sql`SELECT FROM events e WHERE e."contactId" = s."contactId" AND e.name = ${event}
          AND e.id IS DISTINCT FROM r."eventId" AND e."occurredAt" > s.at AND e."occurredAt" <= ${closes}`;
  return Prisma.sql`
    SELECT s.*, EXISTS (${success}) AS converted, ${closes} AS "closesAt"
    FROM (${participants}) s JOIN run_history r ON r.id = s."runId"`;
}

/**
 * One row per contact, for their first entry while the holdout had this percentage. Runs are selected by start time,
 * not version: only runs outside the holdout can move to another version, which would bias the groups.
 */
export function holdoutParticipants({ flowId, goal, holdout }: ExperimentDesign): Prisma.Sql {
  return withOutcome(
    goal,
    Prisma.sql`
      SELECT DISTINCT ON ("contactId") id, "contactId", id AS "runId", NULL::uuid AS "messageId", "startedAt" AS at,
        NULL AS "nodeId", CASE WHEN "heldOut" THEN 'holdout' ELSE 'flow' END AS "group", false AS clicked
      FROM run_history, (
        SELECT min(r."startedAt") AS since, max(r."startedAt") AS until FROM run_history r JOIN flow_versions v ON v.id = r."versionId"
        WHERE r."flowId" = ${flowId}::uuid AND v.id = ANY(${holdout?.versionIds ?? []}::uuid[]) AND r."startedAt" >= v."createdAt"
      ) span
      WHERE "flowId" = ${flowId}::uuid AND "contactId" IS NOT NULL
        AND "startedAt" >= span.since AND (${holdout?.isOn ?? false} OR "startedAt" <= span.until)
      ORDER BY "contactId", "startedAt", id`,
  );
}

/** One row per contact and node, grouped by the first variant that the contact was sent. */
export function variantParticipants({ flowId, goal }: ExperimentDesign): Prisma.Sql {
  return withOutcome(
    goal,
    Prisma.sql`
      SELECT DISTINCT ON ("nodeId", "contactId") id, "contactId", "runId", id AS "messageId", "sentAt" AS at,
        "nodeId", variant AS "group", "clickedAt" IS NOT NULL AS clicked
      FROM message_history
      WHERE "flowId" = ${flowId}::uuid AND variant IS NOT NULL AND status = 'sent' AND "contactId" IS NOT NULL
      ORDER BY "nodeId", "contactId", "sentAt", id`,
  );
}
