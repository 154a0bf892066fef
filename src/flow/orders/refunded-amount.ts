import { toMinor } from "../money";
import type { OrderDetails } from "../facts";

export interface RefundAmount {
  /** In major units. Null for all of the order. */
  amount: number | null;
  cumulative: boolean;
  cancels: boolean;
  /** The amount in the currency that the buyer paid in. It counts at the order's own rate, in place of `amount`. */
  paidAmount?: number | null;
  paidCurrency?: string | null;
}

/** Totals an order's refunds, which must have no duplicates. `ends` means that it is cancelled or fully refunded. */
export function refundedAmount(
  totalMinor: number,
  currency: string,
  refunds: readonly RefundAmount[],
  paid?: OrderDetails | null,
): { refunded: number; cancelled: boolean; ends: boolean } {
  const total = Math.max(0, totalMinor);
  const minor = ({ amount, paidAmount, paidCurrency }: RefundAmount): number => {
    if (paidAmount && paid?.paidTotal && paidCurrency === paid.paidCurrency)
      return (total * paidAmount) / paid.paidTotal;
    return amount === null ? total : toMinor(amount, currency);
  };
  const parts = refunds.filter(({ cumulative }) => !cumulative).reduce((sum, refund) => sum + minor(refund), 0);
  // Converted parts are rounded together, so that they come to the whole when all has been returned.
  const refunded = Math.min(total, Math.round(refunds.reduce((most, refund) => Math.max(most, minor(refund)), parts)));
  const cancelled = refunds.some(({ cancels }) => cancels);
  const isWhole = refunds.some(({ amount }) => amount === null) || (total > 0 && refunded === total);
  return { refunded, cancelled, ends: cancelled || isWhole };
}
