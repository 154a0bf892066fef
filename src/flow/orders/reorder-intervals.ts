import type { ProductKeys } from "../facts";
import { UNIT_MS } from "../time";

export const REORDER_WINDOW_DAYS = 730;

export interface ReorderInterval {
  /** The median gap between one customer's purchases, in whole days. */
  days: number;
  /** The sample size: how many gaps the median was taken from. */
  sample: number;
}

/** Undefined for a product that nobody has bought twice. */
export type ReorderIntervals = (sku: string) => ReorderInterval | undefined;

export interface Purchase {
  contactId: string;
  orderedAt: number;
  skus: string[];
}

export const productKey = ({ sku, productId }: Pick<ProductKeys, "sku" | "productId">): string | null =>
  sku ?? productId;

/** The UTC day number. A contact's purchases of a product on the same day count as one. */
export const dayOf = (time: number): number => Math.floor(time / UNIT_MS.days);

function medianOf(gaps: number[]): ReorderInterval | undefined {
  if (gaps.length === 0) return undefined;
  gaps.sort((one, other) => one - other);
  const middle = (gaps.length - 1) / 2;
  const days = Math.round(((gaps[Math.floor(middle)] ?? 0) + (gaps[Math.ceil(middle)] ?? 0)) / 2);
  return { days, sample: gaps.length };
}

/**
 * Returns a function that gives the reorder intervals as of any moment, from the two years of purchases before that
 * day.
 */
export function reorderHistory(purchases: readonly Purchase[]): (moment: Date) => ReorderIntervals {
  const gaps = new Map<string, { from: number; to: number }[]>();
  const lastBought = new Map<string, number>();
  for (const { contactId, orderedAt, skus } of purchases.toSorted((one, other) => one.orderedAt - other.orderedAt)) {
    const to = dayOf(orderedAt);
    for (const sku of skus) {
      const key = `${contactId} ${sku}`;
      const from = lastBought.get(key) ?? to;
      lastBought.set(key, to);
      if (from === to) continue;
      if (!gaps.has(sku)) gaps.set(sku, []);
      gaps.get(sku)?.push({ from, to });
    }
  }
  return intervalsFrom(gaps);
}

function intervalsFrom(gaps: Map<string, { from: number; to: number }[]>): (moment: Date) => ReorderIntervals {
  const latest = new Map<string, { day: number; interval: ReorderInterval | undefined }>();
  return (moment) => (sku) => {
    const day = dayOf(moment.getTime());
    const all = gaps.get(sku);
    if (all && latest.get(sku)?.day !== day) {
      const known = all.filter(({ from, to }) => to < day && from >= day - REORDER_WINDOW_DAYS);
      latest.set(sku, { day, interval: medianOf(known.map(({ from, to }) => to - from)) });
    }
    return latest.get(sku)?.interval;
  };
}
