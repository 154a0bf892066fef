import { toMinor } from "../money";

export interface RefundAmount {
  /** In major units. Null for all of the order. */
  amount: number | null;
  cumulative: boolean;
  cancels: boolean;
}

/** What all of an order's refunds come to, each given once, and whether that is the end of the order. */
export function refundedAmount(
  totalMinor: number,
  currency: string,
  refunds: readonly RefundAmount[],
): { refunded: number; cancelled: boolean; ends: boolean } {
  const total = Math.max(0, totalMinor);
  const minor = ({ amount }: RefundAmount): number => (amount === null ? total : toMinor(amount, currency));
  const parts = refunds.filter(({ cumulative }) => !cumulative).reduce((sum, refund) => sum + minor(refund), 0);
  const refunded = Math.min(total, Math.max(parts, ...refunds.map(minor)));
  const cancelled = refunds.some(({ cancels }) => cancels);
  const isWhole = refunds.some(({ amount }) => amount === null) || (total > 0 && refunded === total);
  return { refunded, cancelled, ends: cancelled || isWhole };
}
