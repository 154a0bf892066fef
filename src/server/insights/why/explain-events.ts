import { Prisma, type TenantScope } from "@/server/platform/db";
import { DatePhraser } from "./date-phraser";
import { occasion, type Occasion } from "./flow-explanation";
import { type EventSpec, type FlowHistory, stateAt } from "./flow-history";
import { REFUSALS_KEPT } from "./prune-refusals";
import type { DerivedCode } from "./reasons";

const { sql } = Prisma;

/** SQL expression: the store's order id in the event `e`. */
export const ORDER_OF_EVENT = sql`coalesce(nullif(trim(e.payload #>> '{properties,order_id}'), ''), trim(e.payload #>> '{properties,orderId}'))`;

interface EventWithoutRun {
  eventId: string;
  eventName: string;
  orderId: string | null;
  segmentId: string | null;
  at: Date;
  code: string | null;
  reason: string | null;
}

const SEGMENT_OF_EVENT = sql`CASE WHEN e.source = 'segment' THEN e.payload #>> '{properties,segmentId}' END`;

/** SQL condition: the event `e` matches one of these triggers. */
function matchesTriggers(specs: EventSpec[]): Prisma.Sql {
  const distinct = new Map(specs.map((spec) => [`${spec.segmentId} ${spec.name}`, spec]));
  const each = [...distinct.values()].map(({ name, segmentId }) =>
    segmentId ? sql`(e.name = ${name} AND ${SEGMENT_OF_EVENT} = ${segmentId})` : sql`e.name = ${name}`,
  );
  return each.length > 0 ? sql`(${Prisma.join(each, " OR ")})` : sql`false`;
}

function deriveReason(
  scope: TenantScope,
  history: FlowHistory,
  event: EventWithoutRun,
): { code: DerivedCode; text: string } {
  const dates = new DatePhraser(scope);
  const notLive = (why: string) => ({ code: "not-live", text: `Did not enter: ${why}.` }) as const;
  const state = stateAt(history, event.at);
  const [first] = history.changes;
  if (!first) return notLive("the flow has never been live");
  if (!state) return notLive(`the flow was not live yet. It went live ${dates.at(first.at)}`);
  if (!state.versionId) return notLive(`the flow was not live, having been archived ${dates.at(state.at)}`);
  const matchesTrigger = state.listensFor.some(
    ({ name, segmentId }) => name === event.eventName && (!segmentId || segmentId === event.segmentId),
  );
  if (!matchesTrigger) return notLive("the version that was live then had another trigger");
  return {
    code: "removed",
    text: `Did not enter. The reason is no longer kept: only a contact’s latest ${REFUSALS_KEPT} are, for each flow.`,
  };
}

/** Explains the latest trigger events that started no run of the flow. `which` is a SQL condition on the event `e`. */
export async function explainEvents(
  scope: TenantScope,
  history: FlowHistory,
  which: Prisma.Sql,
  limit: number,
): Promise<Occasion[]> {
  const flowId = history.flow.id;
  const events = await scope.tx.$queryRaw<EventWithoutRun[]>`
    SELECT e.id AS "eventId", e.name AS "eventName", ${ORDER_OF_EVENT} AS "orderId", ${SEGMENT_OF_EVENT} AS "segmentId",
      e."receivedAt" AS at, refused.code, refused.reason
    FROM events e LEFT JOIN refused_entries refused ON refused."eventId" = e.id AND refused."flowId" = ${flowId}::uuid
    WHERE ${which} AND ${matchesTriggers(history.listensFor)}
      AND NOT EXISTS (SELECT FROM run_history WHERE "eventId" = e.id AND "flowId" = ${flowId}::uuid)
    ORDER BY e."receivedAt" DESC, e.seq DESC LIMIT ${limit}`;
  return events.map((event) => {
    const { code, reason, at, eventId, eventName, orderId } = event;
    const why = code && reason ? { code, text: reason } : deriveReason(scope, history, event);
    return occasion({ ...why, at, eventId, eventName, orderId });
  });
}
