import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { JobQueue } from "@/server/entry/jobs/job-queue";
import { jobs } from "@/server/entry/jobs/jobs";
import { systemClock } from "@/server/platform/clock";
import { ConnectionShares } from "@/server/platform/db/connection-shares";
import { createLog } from "@/server/platform/log";
import { createMetrics } from "@/server/platform/metrics";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers().restoreAllMocks());

test("a job that keeps failing for one tenant waits longer each time, and other tenants go on", async () => {
  const app = {
    clock: systemClock,
    log: createLog("silent"),
    metrics: createMetrics(),
    db: { unscoped: { $queryRaw: async () => [] } },
  };
  const [start, tries] = [Date.now(), { broken: [], healthy: [] }];
  vi.spyOn(jobs["import-files"], "run").mockImplementation(async (_app, tenantId) => {
    tries[tenantId].push((Date.now() - start) / 1_000);
    if (tenantId === "broken") throw new Error("Broken");
    return 1;
  });
  const queue = new JobQueue(app, "import-files");
  for (let second = 0; second < 100; second++) {
    for (const tenantId of Object.keys(tries)) queue.add(tenantId);
    await vi.advanceTimersByTimeAsync(1_000);
  }
  await queue.stop();
  expect(tries.broken).toEqual([0, 2, 6, 14, 30, 60, 90]);
  expect(tries.healthy).toHaveLength(100);
});

test("busy tenants cannot hold every connection, and a wait for one ends", async () => {
  const shares = new ConnectionShares(16);
  const held = { a: 0, b: 0, c: 0, d: 0 };
  const refusals = [];
  for (const tenantId of Object.keys(held))
    for (let count = 0; count < 100; count++)
      shares.use(tenantId, () => new Promise(() => held[tenantId]++)).catch((error) => refusals.push(error.code));
  await vi.advanceTimersByTimeAsync(0);
  expect(held).toEqual({ a: 6, b: 6, c: 1, d: 1 });
  expect(await shares.use("quiet", async () => "served")).toBe("served");
  await vi.advanceTimersByTimeAsync(30_000);
  expect(refusals).toEqual(Array(400 - 14).fill("TOO_MANY_REQUESTS"));
});
