import { LRUCache } from "lru-cache";
import type { Program } from "@/flow/interpreter/program";
import type { DefinedNode } from "@/sdk/define-node";
import type { Clock } from "./clock";
import type { Config } from "./config";
import type { Database } from "./db/database";
import type { LoadReport } from "./extensions/load-nodes";
import type { Driver } from "./jobs/driver";
import type { Log } from "./log";
import type { Metrics } from "./metrics";
import { Keyring } from "./vault/keyring";
import type { LoadingVault } from "./vault/vault";

/** What one process shares among its requests and jobs. */
export interface App {
  config: Config;
  clock: Clock;
  log: Log;
  metrics: Metrics;
  db: Database;
  nodes: Map<string, DefinedNode>;
  loadReport: LoadReport;
  /** Compiled flow versions, by tenant and version id. */
  programs: LRUCache<string, Program>;
  keyring: Keyring;

  /** Tenants' unwrapped keys, by tenant and key version. */
  vaults: LRUCache<string, LoadingVault>;
  /** Undefined until a driver starts. Its first sweep finds any work written before then. */
  driver?: Driver;
  close(): Promise<void>;
}
