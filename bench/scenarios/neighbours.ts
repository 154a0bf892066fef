import { setTimeout as sleep } from "node:timers/promises";
import { publishBenchmarkFlow } from "../benchmark-flow";
import { type Measurements, percentile } from "../measurements";
import { type Neighbour, NEIGHBOURS } from "../neighbours";
import { seededPurchases, toEvent } from "../purchases";
import { type Rig, withRig } from "../rig";
import type { Scenario } from "../scenario";
import { warmUp } from "../send-purchases";

const GAP_MS = 200;
const MIN_PURCHASES = 40;
const GIVE_UP_MS = 60_000;

/** Purchases keep to their pace whether or not earlier ones have arrived, so that a stall counts for all it delays. */
async function waitsDuring(rig: Rig, load: Promise<void>): Promise<number[]> {
  let loading = true;
  const loaded = load.finally(() => (loading = false));
  const timeOne = async (orderId: string, json: string): Promise<number> => {
    const start = performance.now();
    await rig.track("track", json);
    while (!rig.provider.arrivals.has(orderId) && performance.now() - start < GIVE_UP_MS) await sleep(100);
    return (rig.provider.arrivals.get(orderId) ?? performance.now()) - start;
  };
  const waits: Promise<number>[] = [];
  for (const purchase of seededPurchases(10_000, "lone")) {
    if (!loading && waits.length >= MIN_PURCHASES) break;
    waits.push(timeOne(purchase.orderId, JSON.stringify(toEvent(purchase))));
    await sleep(GAP_MS);
  }
  await loaded;
  return Promise.all(waits);
}

async function measureBeside(rig: Rig, neighbour: Neighbour, share: number): Promise<number> {
  await publishBenchmarkFlow(rig, { delay: false });
  await warmUp(rig);
  const { load, end } = await neighbour(rig, share);
  try {
    return percentile(await waitsDuring(rig, load()), 0.95);
  } finally {
    await end?.();
  }
}

export const neighbours: Scenario = {
  title: "A lone purchase to its email, beside another tenant's hard case (p95 in ms)",
  async run(share, options) {
    const figures: Measurements = {};
    for (const [name, neighbour] of Object.entries(NEIGHBOURS))
      figures[name] = await withRig(options, (rig) => measureBeside(rig, neighbour, share));
    return figures;
  },
};
