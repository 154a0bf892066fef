import { ORDER_CHANGE_EVENTS, PURCHASE_EVENT } from "@/flow/facts";
import { loadContacts } from "@/server/audience";
import { found } from "@/server/platform";
import { Prisma, type TenantScope } from "@/server/platform/db";
import { explainEvents, ORDER_OF_EVENT } from "./explain-events";
import { explainOrdersWithoutEvent } from "./explain-orders";
import { explainRemovedRuns } from "./explain-removed-runs";
import { explainRuns } from "./explain-runs";
import { explainTriggers } from "./explain-triggers";
import type { FlowExplanation, Occasion } from "./flow-explanation";
import { type FlowHistory, loadFlowHistories, stateAt } from "./flow-history";

const { sql } = Prisma;

const ORDER_EVENTS = [PURCHASE_EVENT, ...Object.values(ORDER_CHANGE_EVENTS)];
const startsOnOrders = ({ listensFor }: FlowHistory): boolean => listensFor.some(({ name }) => name === PURCHASE_EVENT);

/** Event ids are time-ordered, so they break ties. */
const newestFirst = (a: Occasion, b: Occasion): number =>
  Number(b.at) - Number(a.at) || (b.eventId ?? "").localeCompare(a.eventId ?? "");

/** Explains each time that the contact entered the flow or could have, newest first. */
export async function explainFlowForContact(
  scope: TenantScope,
  { id, flowId, limit }: { id: string; flowId: string; limit: number },
): Promise<FlowExplanation> {
  const contact = found((await loadContacts(scope, [id])).get(id.toLowerCase()), "contact");
  const [loaded] = await loadFlowHistories(scope, await scope.tx.flow.findMany({ where: { id: flowId } }));
  const history = found(loaded, "flow");
  const past = [
    ...(await explainRuns(scope, sql`r."contactId" = ${id}::uuid AND r."flowId" = ${flowId}::uuid`, limit + 1)),
    ...(await explainRemovedRuns(scope, sql`"contactId" = ${id}::uuid AND "flowId" = ${flowId}::uuid`, limit + 1)),
    ...(await explainEvents(scope, history, sql`e."contactId" = ${id}::uuid`, limit + 1)),
    ...(startsOnOrders(history) ? await explainOrdersWithoutEvent(scope, { contactId: id, flowId }, limit + 1) : []),
  ].sort(newestFirst);
  const triggerStatuses = await explainTriggers(scope, history, contact, past.length > 0);
  const occasions = [...triggerStatuses, ...past.slice(0, limit)];
  return { flowId, flowName: history.flow.name, occasions, hasMore: past.length > limit };
}

/**
 * Explains what each purchase-triggered flow did with an order. Skips archived flows that were not live when it was
 * placed.
 */
export async function explainOrder(
  scope: TenantScope,
  { id, orderId }: { id: string; orderId: string },
): Promise<{ items: FlowExplanation[] }> {
  const { tx } = scope;
  const order = found(await tx.order.findFirst({ where: { contactId: id, externalId: orderId } }), "order");
  const runs = await explainRuns(
    scope,
    sql`r."contactId" = ${id}::uuid AND r.trigger #>> '{order,id}' = ${orderId}`,
    null,
  );
  runs.push(...(await explainRemovedRuns(scope, sql`"contactId" = ${id}::uuid AND "orderId" = ${orderId}`, null)));
  const itsEvent = sql`e."contactId" = ${id}::uuid AND e.name = ANY(${ORDER_EVENTS}::text[]) AND ${ORDER_OF_EVENT} = ${orderId}`;
  const items: FlowExplanation[] = [];
  for (const history of await loadFlowHistories(scope, await tx.flow.findMany({ orderBy: { name: "asc" } }))) {
    const { id: flowId, name: flowName, archivedAt } = history.flow;
    const occasions: Occasion[] = runs.filter((run) => run.flowId === flowId);
    const matters = !archivedAt || stateAt(history, order.orderedAt)?.versionId;
    if (matters && occasions.length === 0) occasions.push(...(await explainEvents(scope, history, itsEvent, 1)));
    if (matters && occasions.length === 0 && startsOnOrders(history))
      occasions.push(...(await explainOrdersWithoutEvent(scope, { contactId: id, flowId, orderId }, 1)));
    if (occasions.length > 0) items.push({ flowId, flowName, occasions, hasMore: false });
  }
  return { items };
}
