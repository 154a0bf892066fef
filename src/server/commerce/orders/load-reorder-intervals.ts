import { LRUCache } from "lru-cache";
import {
  dayOf,
  type Purchase,
  REORDER_WINDOW_DAYS,
  reorderHistory,
  type ReorderInterval,
} from "@/flow/orders/reorder-intervals";
import { UNIT_MS } from "@/flow/time";
import type { TenantScope } from "@/server/platform/db";

const MAX_ORDERS = 50_000;
const MAX_LINES = 300_000;
const MAX_SHOWN = 10;

type Intervals = ReadonlyMap<string, ReorderInterval>;

const cache = new LRUCache<string, Intervals>({
  maxSize: 500_000,
  sizeCalculation: (intervals) => intervals.size + 100,
});

/** Over the row limits, it samples fewer customers instead of fewer days, which would miss long reorder intervals. */
function loadPurchases({ tx, now }: TenantScope): Promise<Purchase[]> {
  const today = dayOf(now.getTime());
  const [from, until] = [today - REORDER_WINDOW_DAYS, today].map((day) => new Date(day * UNIT_MS.days));
  return tx.$queryRaw`
    SELECT "contactId", (extract(epoch FROM "orderedAt") * 1000)::float8 AS "orderedAt", array_agg(sku) AS skus FROM (
      SELECT o."contactId", o."orderedAt", coalesce(l.sku, l."productId") AS sku FROM (
        SELECT id, "contactId", "orderedAt" FROM orders WHERE NOT cancelled AND "orderedAt" >= ${from} AND "orderedAt" < ${until}
        ORDER BY "contactId" LIMIT ${MAX_ORDERS}
      ) o JOIN order_lines l ON l."orderId" = o.id
      WHERE coalesce(l.sku, l."productId") IS NOT NULL ORDER BY o."contactId" LIMIT ${MAX_LINES}
    ) lines GROUP BY "contactId", lines."orderedAt"`;
}

const cacheKey = ({ tenant, now }: TenantScope): string => `${tenant.id} ${Math.floor(now.getTime() / UNIT_MS.hours)}`;

async function measure(scope: TenantScope): Promise<Intervals> {
  const purchases = await loadPurchases(scope);
  const intervalOf = reorderHistory(purchases)(scope.now);
  const intervals = new Map<string, ReorderInterval>();
  for (const sku of new Set(purchases.flatMap(({ skus }) => skus))) {
    const interval = intervalOf(sku);
    if (interval) intervals.set(sku, interval);
  }
  cache.set(cacheKey(scope), intervals);
  return intervals;
}

/** Reorder intervals by SKU. Cached per process for up to an hour, so imported orders can take that long to count. */
export async function loadReorderIntervals(scope: TenantScope): Promise<Intervals> {
  return cache.get(cacheKey(scope)) ?? measure(scope);
}

/** The most often reordered products among these SKUs and categories, or among all products if none are given. */
export async function listReorderIntervals(
  scope: TenantScope,
  { skus, categories }: { skus: string[]; categories: string[] },
): Promise<{ items: (ReorderInterval & { sku: string; name: string })[]; total: number }> {
  const intervals = await loadReorderIntervals(scope);
  const chosen =
    skus.length + categories.length > 0
      ? await scope.tx.$queryRaw<{ sku: string }[]>`
          SELECT sku FROM catalogue
          WHERE sku = ANY(${skus}::text[]) OR "parentSku" = ANY(${skus}::text[]) OR categories && ${categories}::text[]`
      : undefined;
  const wanted = chosen && new Set(chosen.map(({ sku }) => sku));
  const all = [...intervals].filter(([sku]) => !wanted || wanted.has(sku));
  const shown = all.sort(([, one], [, other]) => other.sample - one.sample).slice(0, MAX_SHOWN);
  const products = await scope.tx.product.findMany({ where: { sku: { in: shown.map(([sku]) => sku) } } });
  const nameOf = (sku: string): string => products.find((product) => product.sku === sku)?.name ?? sku;
  return { items: shown.map(([sku, interval]) => ({ sku, name: nameOf(sku), ...interval })), total: all.length };
}
