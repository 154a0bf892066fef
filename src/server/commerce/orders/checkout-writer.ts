import { v7 as newId } from "uuid";
import { type Checkout, insertRows, type TenantScope, updateRows } from "@/server/platform/db";

export type CheckoutRow = Omit<Checkout, "tenantId">;

/** Keeps whose each checkout is, and whether it is still open. It changes rows in memory, and writes them in bulk. */
export class CheckoutWriter {
  private readonly added = new Set<CheckoutRow>();
  private readonly changed = new Set<CheckoutRow>();
  private readonly rows = new Map<string, CheckoutRow[]>();

  private constructor(private readonly scope: TenantScope) {}

  static async load(scope: TenantScope, externalIds: string[]): Promise<CheckoutWriter> {
    const writer = new CheckoutWriter(scope);
    if (externalIds.length === 0) return writer;
    const rows = await scope.tx.$queryRaw<CheckoutRow[]>`
      SELECT id, "externalId", "contactId", "startedAt", "closedAt", bought, "orderId"
      FROM checkouts WHERE "externalId" = ANY(${externalIds}::text[]) ORDER BY id`;
    for (const row of rows) writer.rows.set(row.externalId, [...writer.of(row.externalId), row]);
    return writer;
  }

  of(externalId: string): CheckoutRow[] {
    return this.rows.get(externalId) ?? [];
  }

  open(externalId: string): CheckoutRow[] {
    return this.of(externalId).filter(({ closedAt }) => !closedAt);
  }

  add(externalId: string, contactId: string, startedAt: Date): CheckoutRow {
    const row = { id: newId(), externalId, contactId, startedAt, closedAt: null, bought: false, orderId: null };
    this.rows.set(externalId, [...this.of(externalId), row]);
    this.added.add(row);
    return row;
  }

  change(row: CheckoutRow, change: Pick<CheckoutRow, "closedAt" | "orderId" | "bought">): void {
    Object.assign(row, change);
    if (!this.added.has(row)) this.changed.add(row);
  }

  async save(): Promise<void> {
    await insertRows(this.scope.tx, "checkouts", [...this.added]);
    await updateRows(
      this.scope.tx,
      "checkouts",
      [...this.changed].map(({ id, closedAt, orderId, bought }) => ({ id, closedAt, orderId, bought })),
    );
  }
}
