import { isDeepStrictEqual } from "node:util";
import type { Order } from "@/flow/facts";
import { followEdit } from "@/flow/orders/follow-edit";
import { changedOrder, type OrderChange } from "@/flow/orders/order-change";
import { loadCatalogue } from "@/server/commerce";
import { found } from "@/server/platform";
import { Prisma, type TenantScope } from "@/server/platform/db";
import { loadProgramsOf } from "../flows/load-programs";
import { exitRuns } from "../runs/control-runs";
import { lockLiveRuns, saveLiveRuns } from "../runs/live-runs";

/** What a slice's events did to one order. */
export interface ChangedOrder {
  /** Whose it now is. */
  contactId: string;
  /** Oldest first. */
  changes: OrderChange[];
  /** As it now stands, if it is recorded. */
  order?: Order;
}

/** Gives each order's runs the order as it now is, and ends those that were about something that an edit took out. */
export async function followOrderChanges(scope: TenantScope, orders: Map<string, ChangedOrder>): Promise<void> {
  if (orders.size === 0) return;
  const all = [...orders.values()];
  const isMoved = all.some(({ changes }) => changes.some(({ changesBuyer }) => changesBuyer));
  // The runs of an order that has changed hands are still its former buyer's, whom nothing else names.
  const whose = Prisma.sql`"contactId" = ANY(${all.map(({ contactId }) => contactId)}::uuid[])
    ${isMoved ? Prisma.sql`OR "endedAt" IS NULL OR id IN (SELECT "runId" FROM messages WHERE id IN (SELECT id FROM outbox))` : Prisma.empty}`;
  const runs = await lockLiveRuns(
    scope,
    Prisma.sql`(${whose}) AND trigger #>> '{order,id}' = ANY(${[...orders.keys()]}::text[])`,
  );
  const edits = runs.flatMap((run) => {
    const before = run.trigger.order as Order;
    const { contactId, changes, order: recorded } = found(orders.get(before.id), "order");
    const order = recorded ?? changes.reduce(changedOrder, before);
    const buyerId = changes.some(({ changesBuyer }) => changesBuyer) ? contactId : run.contactId;
    if (buyerId !== contactId) return [];
    const isCorrected = changes.some(({ correctedRefunds }) => correctedRefunds.length > 0);
    if (isDeepStrictEqual(before, order) && buyerId === run.contactId && !isCorrected) return [];
    return { run: { ...run, contactId: buyerId, trigger: { ...run.trigger, order } }, before, order };
  });
  if (edits.length === 0) return;

  const programs = await loadProgramsOf(scope, runs);
  const catalogue = await loadCatalogue(scope, () => edits.flatMap(({ order }) => order.items));
  const followed = edits.map(({ run, before, order }) => {
    const items = { orderId: order.id, before: before.items, after: catalogue.items(order.items) };
    const { context, endReason } = followEdit(found(programs.get(run.versionId), "version"), run.context, items);
    return { run: { ...run, context }, endReason };
  });
  await saveLiveRuns(
    scope,
    followed.map(({ run }) => run),
  );
  await exitRuns(scope, new Map(followed.flatMap(({ run, endReason }) => (endReason ? [[run.id, endReason]] : []))));
}
