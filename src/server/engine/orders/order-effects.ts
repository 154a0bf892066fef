import type { Order, PastOrder } from "@/flow/facts";
import type { Catalogue } from "@/flow/orders/catalogue";
import { changedOrder, type OrderChange, orderIn, type OrderRefund } from "@/flow/orders/order-change";
import { describeUndoneOrder } from "@/flow/orders/order-endings";
import { OrderWriter } from "@/server/commerce";
import type { Event, TenantScope } from "@/server/platform/db";
import { type IncomingEvent, orderIdOf } from "../events/read-event";
import { reviveRuns } from "../runs/revive-runs";
import { endRefundedRuns, recordRefunds, settleRefunds } from "./apply-refunds";
import { type ChangedOrder, followOrderChanges } from "./follow-order-changes";

/** What a slice's events do to orders, and through them to runs. */
export class OrderEffects {
  /** The contact of each order that an event was about. */
  private readonly contactIds = new Map<string, string | undefined>();
  private readonly refunds: OrderRefund[] = [];
  private readonly changed = new Map<string, ChangedOrder>();

  private constructor(
    private readonly scope: TenantScope,
    readonly writer: OrderWriter,
  ) {}

  static async load(scope: TenantScope, events: IncomingEvent[], catalogue: Catalogue): Promise<OrderEffects> {
    const whole = events.flatMap(({ change }) => change?.orderId ?? []);
    return new OrderEffects(scope, await OrderWriter.load(scope, events.flatMap(orderIdOf), { catalogue, whole }));
  }

  /** The buyer of the recorded order that an event refunds or changes. It is theirs, whatever address it gives. */
  buyerFor({ refund, change, storeId }: IncomingEvent): string | undefined {
    const recorded = this.writer.find(refund?.orderId ?? change?.orderId ?? "");
    // Two shops with no prefix can have the same number for different orders.
    const isOther = change?.kind === "placed" && recorded?.storeId && recorded.storeId !== storeId;
    return change?.changesBuyer || isOther ? undefined : recorded?.contactId;
  }

  purchase(row: Event, order: Order, contactId: string, storeId?: string): PastOrder {
    this.contactIds.set(order.id, contactId);
    // What earlier events of this slice did to it is in the order already.
    const earlier = this.changed.get(order.id);
    if (earlier) earlier.order = order;
    return this.writer.add(contactId, order, row.occurredAt, storeId);
  }

  refund(refund: OrderRefund, contactId: string | undefined): void {
    this.contactIds.set(refund.orderId, contactId ?? this.contactIds.get(refund.orderId));
    this.refunds.push(refund);
    if (refund.lines) this.writer.noteRefund(refund.orderId, { ...refund, lines: refund.lines });
  }

  /** Returns the order as it then stands, for the runs that the event starts. */
  change(row: Event, { storeId, notes }: IncomingEvent, change: OrderChange, contactId: string): Order | undefined {
    const known = this.writer.find(change.orderId);
    const recorded = known?.contactId === contactId || change.changesBuyer ? known : undefined;
    if (known && !recorded) return orderIn(change);
    // A store's changes were put in order by its own time as they came. The tracking API's are put in order here.
    if (!storeId && recorded?.changedAt && row.occurredAt < recorded.changedAt) {
      notes.push("The order has changed since this, and stays as it is.");
      return recorded.order;
    }
    const order = recorded?.order && changedOrder(recorded.order, change);
    if (recorded && order) {
      const changedAt = storeId ? recorded.changedAt : row.occurredAt;
      this.writer.change(recorded, { order, contactId, changedAt, storeId: storeId ?? recorded.storeId });
    }
    this.contactIds.set(change.orderId, contactId);
    const changes = [...(this.changed.get(change.orderId)?.changes ?? []), change];
    this.changed.set(change.orderId, { contactId, changes, order });
    return order ?? orderIn(change);
  }

  /** After the slice's contacts, orders and runs are saved. `asMerged` gives the contact that an id now leads to. */
  async settle(asMerged: (contactId: string) => string): Promise<void> {
    const { scope, changed } = this;
    for (const order of changed.values()) order.contactId = asMerged(order.contactId);
    const changes = [...changed.values()].flatMap((order) => order.changes);
    const reinstated = changes.filter(({ kind }) => kind === "reinstated").map(({ orderId }) => orderId);
    const corrections = new Map(
      changes.flatMap((one) => one.correctedRefunds).map((one) => [`${one.orderId} ${one.key}`, one]),
    );

    await recordRefunds(scope, this.refunds);
    await recordRefunds(scope, [...corrections.values()], true);
    if (reinstated.length > 0) {
      await scope.tx.refund.deleteMany({ where: { orderExternalId: { in: reinstated }, cancels: true } });
      await scope.tx.order.updateMany({
        where: { externalId: { in: reinstated } },
        data: { cancelled: false, refunded: 0 },
      });
    }
    const unpaid = new Map(
      [...this.contactIds].flatMap(([id, contactId]) => (contactId ? [[id, asMerged(contactId)] as const] : [])),
    );
    const standings = await settleRefunds(scope, [...this.contactIds.keys()], unpaid);
    for (const [id, { contactId, changes: own }] of changed) {
      const mayStandAgain = own.some(
        ({ kind, correctedRefunds }) => kind === "reinstated" || correctedRefunds.length > 0,
      );
      if (mayStandAgain && !standings.some(({ externalId, ends }) => externalId === id && ends))
        await reviveRuns(scope, contactId, [describeUndoneOrder(id, "cancelled"), describeUndoneOrder(id, "refunded")]);
    }
    await followOrderChanges(scope, changed);
    await endRefundedRuns(scope, standings);
  }
}
