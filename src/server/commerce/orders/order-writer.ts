import { v7 as newId } from "uuid";
import type { Order, PastOrder } from "@/flow/facts";
import { toMinor } from "@/flow/money";
import type { LineRefund } from "@/flow/orders/refunded-lines";
import { insertRows, type TenantScope } from "@/server/platform/db";

type KeyedRefund = LineRefund & { key: string };

interface SeenProduct {
  sku: string;
  name: string | null;
  category: string | null;
  price: number;
  currency: string;
}

const DETAILS = ["name", "category", "price", "currency"] as const;

/** Collects new orders with their lines and products in memory, and writes them in bulk. */
export class OrderWriter {
  /**
   * Line-item refunds by external order id. If an order arrives after its refund, its runs start without the refunded
   * lines.
   */
  readonly refunds = new Map<string, KeyedRefund[]>();
  private readonly orders: object[] = [];
  private readonly lines: object[] = [];
  private readonly products = new Map<string, SeenProduct>();

  private constructor(
    private readonly scope: TenantScope,
    private readonly buyers: Map<string, string>,
    private readonly isHistory: boolean,
  ) {}

  /** With `isHistory`, the orders do not overwrite existing product details. */
  static async load(scope: TenantScope, externalIds: string[], { isHistory = false } = {}): Promise<OrderWriter> {
    const rows = await scope.tx.$queryRaw<
      { externalId: string; contactId: string | null; refund: KeyedRefund | null }[]
    >`
      SELECT "externalId", "contactId", NULL::jsonb AS refund FROM orders WHERE "externalId" = ANY(${externalIds}::text[])
      UNION ALL SELECT "orderExternalId", NULL, jsonb_build_object('key', key, 'lines', lines, 'cumulative', cumulative)
      FROM refunds WHERE "orderExternalId" = ANY(${externalIds}::text[]) AND lines IS NOT NULL`;
    const writer = new OrderWriter(scope, new Map(), isHistory);
    for (const { externalId, contactId, refund } of rows) {
      if (contactId) writer.buyers.set(externalId, contactId);
      if (refund) writer.noteRefund(externalId, refund);
    }
    return writer;
  }

  noteRefund(externalId: string, refund: KeyedRefund): void {
    const known = this.refunds.get(externalId) ?? [];
    this.refunds.set(externalId, known);
    if (!known.some(({ key }) => key === refund.key)) known.push(refund);
  }

  /** The contact's id, if the order is recorded. */
  buyerOf(externalId: string): string | undefined {
    return this.buyers.get(externalId);
  }

  add(contactId: string, { id: externalId, total, currency, items }: Order, orderedAt: Date): PastOrder {
    const [orderId, totalMinor] = [newId(), toMinor(total, currency)];
    this.buyers.set(externalId, contactId);
    this.orders.push({ id: orderId, externalId, contactId, total: totalMinor, currency, orderedAt });
    items.forEach((item, position) => {
      const price = toMinor(item.price, currency);
      this.lines.push({ orderId, position, ...item, price });
      const sku = item.sku ?? item.productId;
      if (sku === null) return;
      const seen = this.products.get(sku);
      this.products.set(sku, {
        sku,
        name: item.name ?? seen?.name ?? null,
        category: item.category ?? seen?.category ?? null,
        price,
        currency,
      });
    });
    return { id: externalId, totalMinor, currency, orderedAt: orderedAt.getTime(), items };
  }

  async save(): Promise<void> {
    const { tx } = this.scope;
    await insertRows(tx, "orders", this.orders);
    await insertRows(tx, "order_lines", this.lines);
    const latest = this.isHistory
      ? "coalesce(products.name, excluded.name), coalesce(products.category, excluded.category), products.price, products.currency"
      : "coalesce(excluded.name, products.name), coalesce(excluded.category, products.category), excluded.price, excluded.currency";
    await insertRows(
      tx,
      "products",
      await this.changedProducts(),
      `ON CONFLICT ("tenantId", sku) DO UPDATE SET (name, category, price, currency) = (${latest})
       WHERE (products.name, products.category, products.price, products.currency) IS DISTINCT FROM (${latest})`,
    );
  }

  /** An upsert locks each row even if it changes nothing. The rest are sorted, so that two workers cannot deadlock. */
  private async changedProducts(): Promise<object[]> {
    if (this.products.size === 0) return [];
    const stored = await this.scope.tx.$queryRaw<SeenProduct[]>`
      SELECT sku, name, category, price::float8, currency FROM products WHERE sku = ANY(${[...this.products.keys()]}::text[])`;
    const known = new Map(stored.map((product) => [product.sku, product]));
    return [...this.products.values()]
      .filter((seen) =>
        DETAILS.some((key) => !known.has(seen.sku) || (seen[key] !== null && seen[key] !== known.get(seen.sku)?.[key])),
      )
      .map((product) => ({ id: newId(), ...product }))
      .sort((a, b) => (a.sku < b.sku ? -1 : 1));
  }
}
