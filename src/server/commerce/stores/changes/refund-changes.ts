import { REFUND_EVENT } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";
import type { RefundSnapshot } from "../snapshots";
import { type StoreEvent, track } from "./store-event";

/** By key, each refund's amount and whether its lines are known. */
export type KnownRefunds = Record<string, [amount: number | null, hasLines: boolean]>;

function propertiesOf({ key, amount, cumulative, paid, lines }: RefundSnapshot): JsonObject {
  return {
    refund_id: key,
    [cumulative ? "total_refunded" : "total"]: amount ?? undefined,
    paid_total: paid?.amount,
    paid_currency: paid?.currency,
    products: lines?.length ? lines : undefined,
  };
}

export function refundEvent(orderId: string, refund: RefundSnapshot, rest: Partial<StoreEvent> = {}): StoreEvent {
  return track(REFUND_EVENT, `refund:${orderId}:${refund.key}`, {
    ...rest,
    timestamp: refund.at ?? rest.timestamp,
    properties: { ...rest.properties, order_id: orderId, ...propertiesOf(refund) },
  });
}

/** Sorts an order's refunds into those that are new, and corrections of those that changed or were deleted. */
export function compareRefunds(
  before: KnownRefunds,
  refunds: RefundSnapshot[] | undefined,
): { known: KnownRefunds; added: RefundSnapshot[]; corrections: JsonObject[] } {
  if (!refunds) return { known: before, added: [], corrections: [] };
  const earlier = new Map(Object.entries(before));
  const listed = new Set(refunds.map(({ key }) => key));
  const deleted = [...earlier.keys()].filter((key) => !listed.has(key)).map((key) => ({ key, amount: 0 }));
  const [known, added, corrections] = [new Map(earlier), [] as RefundSnapshot[], [] as JsonObject[]];
  for (const refund of [...refunds, ...deleted] as RefundSnapshot[]) {
    const was = earlier.get(refund.key);
    if (was?.[0] === refund.amount && (was[1] || !refund.lines?.length)) continue;
    known.set(refund.key, [refund.amount, !!refund.lines?.length]);
    if (was) corrections.push(propertiesOf(refund));
    else added.push(refund);
  }
  return { known: Object.fromEntries(known), added, corrections };
}
