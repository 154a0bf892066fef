import { setTimeout as sleep } from "node:timers/promises";
import { largeShop } from "../../tests/support/shopify/large-shop";
import { APP, startShopify } from "../../tests/support/shopify/stand-in";
import { publishBenchmarkFlow } from "../benchmark-flow";
import type { Measurements } from "../measurements";
import { type Rig, withRig } from "../rig";
import type { Scenario } from "../scenario";

interface StoreView {
  health: { status: string; summary: string };
  link: { syncedAt: string | null; counts: Record<string, { read: number } | undefined> };
}

const FULL_SIZE = { products: 20_000, customers: 40_000, orders: 100_000 };
type Sizes = typeof FULL_SIZE;

/** Follows the reading until all of it has been stored, and notes the time and memory at each mark. */
async function follow(rig: Rig, id: string, sizes: Sizes): Promise<Measurements> {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1_000;
  const marks: Measurements = {};
  for (;;) {
    await sleep(500);
    const { health, link } = await rig.api<StoreView>("GET", `/stores/${id}`);
    if (health.status === "broken") throw new Error(health.summary);
    const shareOf = (resource: keyof Sizes): number => (link.counts[resource]?.read ?? 0) / sizes[resource];
    for (const resource of ["products", "customers", "orders"] as const)
      if (shareOf(resource) >= 1) marks[`${resource} read after s`] ??= seconds();
    for (const percent of [25, 50, 100])
      if (shareOf("orders") * 100 >= percent) marks[`memory MB at ${percent}% of orders`] ??= rig.meter.memory().now;
    if (link.syncedAt && !(await rig.sql.query("SELECT FROM events WHERE status = 'pending' LIMIT 1")).rowCount)
      return { "all stored after s": seconds(), ...marks };
  }
}

async function checkStored({ sql }: Rig, sizes: Sizes): Promise<void> {
  const { rows } = await sql.query(
    `SELECT (SELECT count(*)::int FROM orders) AS orders, (SELECT count(*)::int FROM contacts) AS customers,
       (SELECT count(*)::int FROM products WHERE "parentSku" IS NULL) AS products, (SELECT count(*)::int FROM runs) AS runs`,
  );
  for (const [name, count] of Object.entries({ ...sizes, runs: 0 }))
    if (rows[0][name] !== count) throw new Error(`There are ${rows[0][name]} ${name}, and not ${count}.`);
}

/** The stand-in has a standard plan's rate limit, and shares the machine. Its CPU time is the benchmark's. */
export const storeSync: Scenario = {
  title: "A Shopify shop's history",
  run: (share, options) =>
    withRig(options, async (rig) => {
      const scaled = Object.entries(FULL_SIZE).map(([name, count]) => [name, Math.ceil(count * share)]);
      const sizes = Object.fromEntries(scaled) as Sizes;
      const shopify = await startShopify(() => new Date(), largeShop(sizes, new Date()));
      try {
        await publishBenchmarkFlow(rig);
        const [cpu, memory] = [rig.meter.cpu(), rig.meter.memory().now];
        const { id } = await rig.api("POST", "/stores/connect", {
          type: "shopify",
          address: shopify.url,
          credentials: APP,
        });
        const marks = await follow(rig, id, sizes);
        const used = Object.entries(rig.meter.cpuSince(cpu)).map(([name, seconds]) => [`${name} CPU s`, seconds]);
        await checkStored(rig, sizes);
        return {
          ...sizes,
          ...marks,
          "memory MB before": memory,
          "peak memory MB": rig.meter.memory().peak,
          "requests throttled": shopify.requests.filter(({ error }) => error === "THROTTLED").length,
          ...Object.fromEntries(used),
        };
      } finally {
        await shopify.close();
      }
    }),
};
