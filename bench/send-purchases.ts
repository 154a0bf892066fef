import { setTimeout as sleep } from "node:timers/promises";
import { cpuMeasurements, type Measurements, percentile } from "./measurements";
import { type Purchase, seededPurchases, toEvent } from "./purchases";
import type { Rig } from "./rig";

export interface Load {
  /** Purchases in one request. */
  batch: number;
  connections: number;
}

export const BATCHED: Load = { batch: 100, connections: 2 };

/** Waits until the app has recorded every batch as sent, then throws unless each subject arrived exactly once. */
export async function checkArrivedOnce({ provider, sql }: Rig, subjects: string[]): Promise<void> {
  while ((await sql.query("SELECT FROM batches LIMIT 1")).rowCount) await sleep(100);
  const { rows } = await sql.query<{ count: string }>(`SELECT count(*) FROM messages WHERE provider = 'resend'`);
  const missing = subjects
    .filter((subject) => !provider.arrivals.has(subject))
    .map((subject) => `${subject} is missing`);
  const miscount =
    Number(rows[0]?.count) === provider.arrivals.size ? [] : ["the app's count differs from the provider's"];
  const faults = [...provider.faults, ...missing, ...miscount];
  if (faults.length > 0) throw new Error(`Not every email arrived once: ${faults.slice(0, 5).join("; ")}`);
}

/** The size of every table with its indexes, as the load left them: space that a later vacuum would free is included. */
async function bytesOnDisk({ sql }: Rig): Promise<number> {
  const { rows } = await sql.query<{ bytes: string }>("SELECT pg_database_size(current_database()) AS bytes");
  return Number(rows[0]?.bytes);
}

/** Each connection sends its next request once the previous one is acknowledged. Timing stops at the last email. */
export async function sendPurchases(
  rig: Rig,
  purchases: Purchase[],
  { batch, connections }: Load,
): Promise<Measurements> {
  const { provider, meter } = rig;
  const requests = Array.from({ length: Math.ceil(purchases.length / batch) }, (_, index) => {
    const part = purchases.slice(index * batch, (index + 1) * batch);
    const events = part.map(toEvent);
    return { part, json: JSON.stringify(batch === 1 ? events[0] : { batch: events }), sentAt: 0, ackMs: 0 };
  });
  const disk = await bytesOnDisk(rig);
  const [arrived, bytes, cpu, start] = [provider.arrivals.size, provider.bytes.html, meter.cpu(), performance.now()];

  const queue = requests.values();
  const connection = async (): Promise<void> => {
    for (const request of queue) {
      request.sentAt = performance.now();
      await rig.track(batch === 1 ? "track" : "batch", request.json);
      request.ackMs = performance.now() - request.sentAt;
    }
  };
  await Promise.all(Array.from({ length: connections }, connection));
  await provider.untilArrived(arrived + purchases.length);
  const [seconds, used] = [(performance.now() - start) / 1_000, meter.cpuSince(cpu)];

  await checkArrivedOnce(
    rig,
    purchases.map(({ orderId }) => orderId),
  );
  const waits = requests.flatMap(({ part, sentAt }) =>
    part.map(({ orderId }) => (provider.arrivals.get(orderId) ?? NaN) - sentAt),
  );
  return {
    purchases: purchases.length,
    "delivered a second": purchases.length / seconds,
    "acknowledgement p99 ms": percentile(
      requests.map(({ ackMs }) => ackMs),
      0.99,
    ),
    "to email p95 ms": percentile(waits, 0.95),
    "HTML KB each": (provider.bytes.html - bytes) / purchases.length / 1_000,
    "disk KB each": ((await bytesOnDisk(rig)) - disk) / purchases.length / 1_000,
    ...cpuMeasurements(used, purchases.length),
    "peak memory MB": meter.memory().peak,
  };
}

/** An untimed load that warms up the JIT compiler, as on a server that has been running for a while. */
export async function warmUp(rig: Rig): Promise<void> {
  await sendPurchases(rig, seededPurchases(2_000, "warm"), BATCHED);
}
