import { toMinor } from "../money";

export interface RefundAmount {
  /** In major units. Null for all of the order. */
  amount: number | null;
  cumulative: boolean;
  cancels: boolean;
}

/** Totals an order's refunds, which must have no duplicates. `ends` means that it is cancelled or fully refunded. */
export function refundedAmount(
  totalMinor: number,
  currency: string,
  refunds: readonly RefundAmount[],
): { refunded: number; cancelled: boolean; ends: boolean } {
  const total = Math.max(0, totalMinor);
  const minor = ({ amount }: RefundAmount): number => (amount === null ? total : toMinor(amount, currency));
  const parts = refunds.filter(({ cumulative }) => !cumulative).reduce((sum, refund) => sum + minor(refund), 0);
  const refunded = Math.min(
    total,
    refunds.reduce((most, refund) => Math.max(most, minor(refund)), parts),
  );
  const cancelled = refunds.some(({ cancels }) => cancels);
  const isWhole = refunds.some(({ amount }) => amount === null) || (total > 0 && refunded === total);
  return { refunded, cancelled, ends: cancelled || isWhole };
}
