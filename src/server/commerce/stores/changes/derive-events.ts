import { createHmac } from "node:crypto";
import { givingWay } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { loadAttributeReader } from "../custom-values";
import type { StoreNews } from "../snapshots";
import { checkoutChange } from "./checkout-changes";
import { customerChange } from "./customer-changes";
import { orderChange, orderRemoval } from "./order-changes";
import { refundEvent } from "./refund-changes";
import type { Change, ChangeContext, StoreEvent } from "./store-event";
import { StoreStates } from "./store-states";

export interface DerivedEvents {
  /** Those of each snapshot, in the order in which they take effect. */
  changes: Pick<Change<never>, "events" | "note">[];
  /** Stores the new states. The events must be stored in the same transaction. */
  save(): Promise<void>;
}

/** Compares a store's snapshots with what it said before, and gives the events that the differences come to. */
export async function deriveEvents(scope: TenantScope, storeId: string, news: StoreNews): Promise<DerivedEvents> {
  const { orders = [], removedOrderIds = [], refunds = [], checkouts = [], customers = [] } = news;
  const states = await StoreStates.load(scope, storeId, {
    order: [...orders.map(({ id }) => id), ...removedOrderIds],
    checkout: [...checkouts.map(({ id }) => id), ...orders.flatMap(({ checkoutId }) => checkoutId ?? [])],
    customer: customers.map(({ buyer }) => buyer.customerId),
  });
  const context: ChangeContext = {
    now: scope.now,
    attributesIn: await loadAttributeReader(scope, [...orders, ...checkouts, ...customers]),
    digest: (value) =>
      createHmac("sha256", scope.tenant.linkSecret)
        .update(`state ${JSON.stringify(value)}`)
        .digest()
        .toString("base64url", 0, 9),
  };
  const changes: DerivedEvents["changes"] = [];
  const keep = <State>({ state, ...change }: Change<State>): State | undefined => {
    const events = change.events.map((event): StoreEvent => ({ ...event, store: { ...event.store, id: storeId } }));
    changes.push({ ...change, events });
    return state;
  };

  for await (const customer of givingWay(customers)) {
    const id = customer.buyer.customerId;
    states.set("customer", id, keep(customerChange(states.get("customer", id), customer, context)));
  }
  for await (const order of givingWay(orders)) {
    const { id, checkoutId, stages } = order;
    states.set("order", id, keep(orderChange(states.get("order", id), order, context)));
    const checkout = checkoutId && stages.placed !== undefined && states.get("checkout", checkoutId);
    if (checkout && !checkout.isClosed) states.set("checkout", checkoutId, { ...checkout, isClosed: true });
  }
  for (const id of removedOrderIds) {
    const isRecorded = (await scope.tx.order.count({ where: { externalId: id } })) > 0;
    states.set("order", id, keep(orderRemoval(states.get("order", id), id, isRecorded, scope.now)));
  }
  for (const refund of refunds) keep({ events: [refundEvent(refund.orderId, refund)] });
  for await (const checkout of givingWay(checkouts))
    states.set("checkout", checkout.id, keep(checkoutChange(states.get("checkout", checkout.id), checkout, context)));
  return { changes, save: () => states.save() };
}
