import { randomUUID } from "node:crypto";
import type pg from "pg";
import type { Log } from "../log";
import { configureSession, serverProcessOf, type SessionSettings } from "./session";
import { ShrinkingPool } from "./shrinking-pool";

/** Postgres plans a foreign key's check once for each connection, and a plan made for an empty table scans all of it. */
const PLAN_LIFETIME_MS = 1_000;
const CONNECT_MS = 15_000;
/** How long to wait for a pooler to grant another session, before making do with those that the pool has. */
const POOLER_WAIT_MS = 2_000;

interface Connection {
  client: pg.ClientBase;
  plannedAt: number;
  /** Identifies the transaction that has borrowed it, until the pool takes it back. */
  loan?: symbol;
}

export type RunQuery = (query: pg.QueryConfig) => Promise<pg.QueryResult>;

/**
 * A pool whose connections can be told apart in SQL: each has a random id in the setting `millrace.connection`. So we
 * ask Postgres which connection Prisma has opened a transaction on, and assume nothing about Prisma's insides.
 */
export class ConnectionPool {
  readonly pool: pg.Pool;
  private readonly byId = new Map<string, Connection>();
  private readonly byClient = new WeakMap<pg.ClientBase, Connection>();
  private isBehindPooler = false;

  constructor(url: string, { max, settings }: { max: number; settings: SessionSettings }, log: Log) {
    const config = {
      connectionString: url,
      // One is kept, so that the process's other pools cannot take all that the database grants.
      min: 1,
      max,
      connectionTimeoutMillis: CONNECT_MS,
      idleTimeoutMillis: 60_000,
      keepAlive: true,
      onConnect: (client: pg.ClientBase) => this.prepare(client, settings),
    };
    this.pool = new ShrinkingPool(config, log);
    this.pool.on("error", (error) => log.warn({ error }, "Lost an idle database connection"));
    this.pool.on("release", (_error, client) => delete this.byClient.get(client)?.loan);
  }

  private async prepare(client: pg.ClientBase, settings: SessionSettings): Promise<void> {
    // Without a listener, a connection that Postgres closes would end the process.
    client.on("error", () => undefined);
    const waitMs = this.isBehindPooler && this.byId.size > 0 ? POOLER_WAIT_MS : CONNECT_MS;
    // A pooler greets its clients with a process id that it made up.
    this.isBehindPooler = (await serverProcessOf(client, waitMs)) !== Reflect.get(client, "processID");

    const [id, connection] = [randomUUID(), { client, plannedAt: 0 }];
    // The timeout releases the locks of a process whose host disappeared mid-transaction.
    const own = { "millrace.connection": id, idle_in_transaction_session_timeout: "1min" };
    await configureSession(client, { ...own, ...settings });
    this.byId.set(id, connection);
    this.byClient.set(client, connection);
    client.once("end", () => this.byId.delete(id));
  }

  /** Lends a connection to the transaction that is open on it. Once that ends, the loan's queries throw. */
  async borrow(id: string | null): Promise<RunQuery> {
    const connection = this.byId.get(id ?? "");
    if (!connection || connection.loan)
      throw new Error(
        "A transaction is not on the connection that was opened for it. Connect to Postgres directly, or through a pooler in session mode.",
      );
    const loan = (connection.loan = Symbol());
    if (performance.now() - connection.plannedAt >= PLAN_LIFETIME_MS) {
      connection.plannedAt = performance.now();
      await connection.client.query("DISCARD PLANS");
    }
    return (query) =>
      connection.loan === loan
        ? connection.client.query(query)
        : Promise.reject(new Error("The transaction has ended."));
  }
}
