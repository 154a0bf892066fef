import type { OrderDetails } from "@/flow/facts";
import type { OrderRefund } from "@/flow/orders/order-change";
import { describeUndoneOrder } from "@/flow/orders/order-endings";
import { refundedAmount } from "@/flow/orders/refunded-amount";
import type { LineRefund } from "@/flow/orders/refunded-lines";
import { insertRows, type Order, type Refund, type TenantScope, updateRows } from "@/server/platform/db";
import { loadProgramsOf } from "../flows/load-programs";
import { exitRuns } from "../runs/control-runs";
import { refundLines } from "./refund-lines";

const CORRECT = `ON CONFLICT ("tenantId", "orderExternalId", key) DO UPDATE
  SET (amount, cumulative, lines, "paidAmount", "paidCurrency")
    = (excluded.amount, excluded.cumulative, excluded.lines, excluded."paidAmount", excluded."paidCurrency")`;

/** Stores refunds, each once, whether or not their orders have arrived. A correction replaces what is stored. */
export async function recordRefunds(
  { tx }: TenantScope,
  refunds: OrderRefund[],
  areCorrections = false,
): Promise<void> {
  await insertRows(
    tx,
    "refunds",
    refunds.map(({ orderId, lines = null, paidAmount = null, paidCurrency = null, ...refund }) => ({
      ...{ orderExternalId: orderId, lines, paidAmount, paidCurrency },
      ...refund,
    })),
    areCorrections ? CORRECT : "ON CONFLICT DO NOTHING",
  );
}

/** Where an order stands after all its refunds. `ends` means that it is cancelled or refunded in full. */
export interface OrderStanding {
  externalId: string;
  contactId: string;
  cancelled: boolean;
  ends: boolean;
  byLine: LineRefund[];
}

/**
 * Recomputes these orders' refunded amounts from all their refunds, so duplicates and arrival order do not matter.
 * `unpaid` gives the contact of orders that may not be recorded, whose runs a cancellation ends too.
 */
export async function settleRefunds(
  { tx }: TenantScope,
  orderExternalIds: string[],
  unpaid = new Map<string, string>(),
): Promise<OrderStanding[]> {
  if (orderExternalIds.length === 0) return [];
  const rows = await tx.$queryRaw<(Partial<Order> & { externalId: string; refunds: Refund[] })[]>`
    SELECT o.id, o."contactId", o.total, o.currency, o.details, r.* FROM (
      SELECT "orderExternalId" AS "externalId", json_agg(refunds) AS refunds FROM refunds
      WHERE "orderExternalId" = ANY(${orderExternalIds}::text[]) GROUP BY "orderExternalId"
    ) r LEFT JOIN orders o USING ("externalId")`;
  const results = rows.flatMap(({ id, externalId, total, currency, details, refunds, ...order }) => {
    const contactId = order.contactId ?? unpaid.get(externalId);
    const byLine = refunds.filter(({ lines }) => lines) as unknown as LineRefund[];
    const amounts = refundedAmount(Number(total ?? 0), currency ?? "USD", refunds, details as OrderDetails | null);
    return contactId ? { id, externalId, contactId, byLine, ...amounts } : [];
  });
  await updateRows(
    tx,
    "orders",
    results.flatMap(({ id, refunded, cancelled }) => (id ? { id, refunded, cancelled } : [])),
  );
  return results;
}

/** Ends the runs whose order is cancelled or fully refunded, or whose items have all been refunded. */
export async function endRefundedRuns(scope: TenantScope, standings: OrderStanding[]): Promise<void> {
  const undone = standings.filter(({ ends, byLine }) => ends || byLine.length > 0);
  if (undone.length === 0) return;
  const runs = await scope.tx.$queryRaw<{ id: string; versionId: string; orderId: string }[]>`
    SELECT id, "versionId", trigger #>> '{order,id}' AS "orderId" FROM runs
    WHERE "contactId" = ANY(${undone.map(({ contactId }) => contactId)}::uuid[])
      AND trigger #>> '{order,id}' = ANY(${undone.map(({ externalId }) => externalId)}::text[])`;
  const programs = await loadProgramsOf(scope, runs);
  const endings = new Map<string, string>();
  for (const { externalId, cancelled, byLine, ends } of undone) {
    const affected = runs
      .filter(({ orderId, versionId }) => orderId === externalId && !programs.get(versionId)?.keepOnRefund)
      .map(({ id }) => id);
    if (affected.length === 0) continue;
    const reason = describeUndoneOrder(externalId, cancelled ? "cancelled" : "refunded");
    if (ends) for (const id of affected) endings.set(id, reason);
    else await refundLines(scope, affected, byLine);
  }
  await exitRuns(scope, endings);
}

export async function applyRefunds(scope: TenantScope, orderExternalIds: string[]): Promise<void> {
  await endRefundedRuns(scope, await settleRefunds(scope, orderExternalIds));
}
