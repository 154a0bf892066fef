import pg from "pg";
import type { Log } from "../log";
import { sqlStateOf } from "./database-errors";
import { NoSessionFree } from "./session";

const TOO_MANY_CONNECTIONS = "53300";
const GROW_AGAIN_MS = 30_000;

type OnConnect = (
  error: Error | undefined,
  client: pg.PoolClient | undefined,
  release: pg.PoolClient["release"],
) => void;

/** When the database or its pooler grants no more connections, work waits for those that the pool already has. */
export class ShrinkingPool extends pg.Pool {
  private readonly fullSize = this.options.max;
  private established = 0;
  private regrowth?: NodeJS.Timeout;

  constructor(
    config: pg.PoolConfig,
    private readonly logger: Log,
  ) {
    super(config);
    this.on("connect", (client) => {
      this.established++;
      client.once("end", () => this.established--);
    });
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: OnConnect): void;
  override connect(callback?: OnConnect): Promise<pg.PoolClient> | void {
    const connecting = super.connect().catch((error: unknown) => {
      const isFull = error instanceof NoSessionFree || sqlStateOf(error) === TOO_MANY_CONNECTIONS;
      if (!isFull || this.established === 0) throw error;
      this.shrink();
      return super.connect();
    });
    if (!callback) return connecting;
    connecting.then(
      (client) => callback(undefined, client, client.release),
      (error: Error) => callback(error, undefined, () => undefined),
    );
  }

  private shrink(): void {
    this.options.max = this.established;
    if (this.regrowth) return;
    this.logger.warn(
      { granted: this.established, wanted: this.fullSize },
      "The database has no more connections to give, so work waits for fewer. Raise its limit, or its pooler's size",
    );
    this.regrowth = setTimeout(() => {
      this.options.max = this.fullSize;
      this.regrowth = undefined;
    }, GROW_AGAIN_MS).unref();
  }
}
