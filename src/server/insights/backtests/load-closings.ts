import type { HistoryEntry } from "@/flow/backtest/setup";
import type { Checkout, TenantScope } from "@/server/platform/db";

/** When each contact's checkouts stopped being theirs to finish, which their own events need not show. */
export async function loadClosings(
  { tx }: TenantScope,
  contactIds: string[],
): Promise<(HistoryEntry & { contactId: string })[]> {
  const rows = await tx.$queryRaw<(Checkout & { closedAt: Date })[]>`
    SELECT * FROM checkouts WHERE "contactId" = ANY(${contactIds}::uuid[]) AND "closedAt" IS NOT NULL`;
  return rows.map(({ contactId, externalId: checkoutId, startedAt, closedAt, orderId, bought }) => ({
    contactId,
    at: Math.max(startedAt.getTime(), closedAt.getTime()),
    closing: { checkoutId, orderId, bought },
  }));
}
