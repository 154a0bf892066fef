import { isDeepStrictEqual } from "node:util";
import { v7 as newId } from "uuid";
import type { Order, PastOrder } from "@/flow/facts";
import { toMinor } from "@/flow/money";
import { Catalogue } from "@/flow/orders/catalogue";
import { detailsOf } from "@/flow/orders/order-change";
import type { LineRefund } from "@/flow/orders/refunded-lines";
import { insertRows, type TenantScope, updateRows } from "@/server/platform/db";
import { recordRedemptions } from "../coupons/redemptions";
import { orderFacts, WITH_LINES } from "./list-orders";
import { SeenProducts } from "./seen-products";

type KeyedRefund = LineRefund & { key: string };

/** An order that is recorded, or about to be. */
export interface RecordedOrder {
  id: string;
  contactId: string;
  storeId: string | null;
  changedAt: Date | null;
  /** As it now stands. It is there for a new order, and for those that `load` was asked to load whole. */
  order?: Order;
}

/** Collects new and changed orders with their lines and products in memory, and writes them in bulk. */
export class OrderWriter {
  /**
   * Line-item refunds by external order id. If an order arrives after its refund, its runs start without the refunded
   * lines.
   */
  readonly refunds = new Map<string, KeyedRefund[]>();
  private readonly recorded = new Map<string, RecordedOrder>();
  private readonly added = new Map<RecordedOrder, Date>();
  /** Each with whether its lines have changed. */
  private readonly changed = new Map<RecordedOrder, boolean>();

  private constructor(
    private readonly scope: TenantScope,
    private readonly catalogue: Catalogue,
    private readonly seen: SeenProducts,
  ) {}

  /** With `isHistory`, the orders do not overwrite existing product details. */
  static async load(
    scope: TenantScope,
    externalIds: string[],
    { isHistory = false, catalogue = new Catalogue(), whole = [] as string[] } = {},
  ): Promise<OrderWriter> {
    const rows = await scope.tx.$queryRaw<(RecordedOrder & { externalId: string; refund: KeyedRefund | null })[]>`
      SELECT "externalId", id, "contactId", "storeId", "changedAt", NULL::jsonb AS refund
      FROM orders WHERE "externalId" = ANY(${externalIds}::text[])
      UNION ALL SELECT "orderExternalId", NULL, NULL, NULL, NULL, jsonb_build_object('key', key, 'lines', lines, 'cumulative', cumulative)
      FROM refunds WHERE "orderExternalId" = ANY(${externalIds}::text[]) AND lines IS NOT NULL`;
    const writer = new OrderWriter(scope, catalogue, new SeenProducts(catalogue, isHistory));
    for (const { externalId, refund, ...recorded } of rows)
      if (refund) writer.noteRefund(externalId, refund);
      else writer.recorded.set(externalId, recorded);
    const ids = whole.flatMap((externalId) => writer.find(externalId)?.id ?? []);
    for (const row of ids.length
      ? await scope.tx.order.findMany({ where: { id: { in: ids } }, include: WITH_LINES })
      : []) {
      const { orderedAt: _orderedAt, ...order } = orderFacts(row);
      Object.assign(writer.find(row.externalId) ?? {}, { order });
    }
    return writer;
  }

  noteRefund(externalId: string, refund: KeyedRefund): void {
    const known = this.refunds.get(externalId) ?? [];
    this.refunds.set(externalId, known);
    if (!known.some(({ key }) => key === refund.key)) known.push(refund);
  }

  find(externalId: string): RecordedOrder | undefined {
    return this.recorded.get(externalId);
  }

  /** The contact's id, if the order is recorded. */
  buyerOf(externalId: string): string | undefined {
    return this.find(externalId)?.contactId;
  }

  add(contactId: string, order: Order, orderedAt: Date, storeId: string | null = null): PastOrder {
    const { id, total, currency, items } = order;
    const recorded = { id: newId(), contactId, storeId, changedAt: null, order };
    this.recorded.set(id, recorded);
    this.added.set(recorded, orderedAt);
    this.seen.add(order);
    const past = { id, totalMinor: toMinor(total, currency), currency, orderedAt: orderedAt.getTime() };
    return { ...past, items: this.catalogue.items(items), details: detailsOf(order) };
  }

  /** Returns whether that changed anything. */
  change(recorded: RecordedOrder, next: Partial<RecordedOrder> & { order: Order }): boolean {
    if (isDeepStrictEqual({ ...recorded, ...next }, recorded)) return false;
    const hasNewLines =
      !isDeepStrictEqual(next.order.items, recorded.order?.items) || next.order.currency !== recorded.order?.currency;
    if (hasNewLines) this.seen.add(next.order);
    if (!this.added.has(recorded)) this.changed.set(recorded, hasNewLines || !!this.changed.get(recorded));
    Object.assign(recorded, next);
    return true;
  }

  async save(): Promise<void> {
    const { tx } = this.scope;
    const [added, changed] = [[...this.added.keys()], [...this.changed.keys()]];
    await insertRows(
      tx,
      "orders",
      added.map((recorded) => ({ ...toRow(recorded), orderedAt: this.added.get(recorded) })),
    );
    await updateRows(tx, "orders", changed.map(toRow));
    const relined = changed.filter((recorded) => this.changed.get(recorded));
    if (relined.length > 0) await tx.orderLine.deleteMany({ where: { orderId: { in: relined.map(({ id }) => id) } } });
    await insertRows(tx, "order_lines", [...added, ...relined].flatMap(toLines));
    await this.seen.save(this.scope);
    await recordRedemptions(
      this.scope,
      [...added, ...changed].flatMap(({ id, order }) =>
        order?.discountCodes?.length ? { id, codes: order.discountCodes } : [],
      ),
    );
  }
}

function toRow({ id, contactId, storeId, changedAt, order }: RecordedOrder): { id: string } {
  const { id: externalId, total, currency } = order as Order;
  const details = detailsOf(order as Order);
  const columns = { externalId, contactId, storeId, changedAt, total: toMinor(total, currency), currency };
  return { id, ...columns, ...{ details: Object.keys(details).length > 0 ? details : null } };
}

function toLines({ id: orderId, order }: RecordedOrder): object[] {
  const { items, currency } = order as Order;
  return items.map(({ sku, productId, variantId = null, name, category, quantity, price }, position) => ({
    ...{ orderId, position, sku, productId, variantId, name, category, quantity },
    price: toMinor(price, currency),
  }));
}
