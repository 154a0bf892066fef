import { LRUCache } from "lru-cache";
import type { App } from "@/server/platform";
import type { Config } from "@/server/platform/config";
import { openDatabase } from "@/server/platform/db";
import { type Clock, createLog, createMetrics, Keyring, loadNodes, systemClock } from "@/server/platform/for-entry";
import { flushRequests } from "@/server/tenancy/for-entry";

/** Cache lifetime of unwrapped keys. It bounds how long a key destroyed or revoked elsewhere stays in memory. */
const KEY_CACHE_TTL_MS = 600_000;

export async function createApp(config: Config, { clock = systemClock }: { clock?: Clock } = {}): Promise<App> {
  const log = createLog(config.logLevel);
  const db = await openDatabase(config.databaseUrl, log);
  const loaded = await loadNodes(config, log);
  const app: App = {
    config,
    clock,
    log,
    db,
    metrics: createMetrics(),
    nodes: loaded.nodes,
    loadReport: loaded.report,
    programs: new LRUCache({ max: 1_000 }),

    keyring: new Keyring(config),
    vaults: new LRUCache({ max: 10_000, ttl: KEY_CACHE_TTL_MS, ttlAutopurge: true }),
    async close() {
      await flushRequests(app);
      await loaded.close();
      await db.close();
      app.vaults.clear();
    },
  };
  return app;
}
