import { NodeError, retryTime } from "@/flow/node-error";
import type { Connection } from "@/sdk/execution-context";
import { type App, joinQueue, type Pace, pauseTurns, takeTurn } from "@/server/platform";

/** Slack allows a webhook one message a second, and short bursts. */
const SLACK: Pace = { spacingMs: 1_000, burst: 3, queueSpacingMs: 1_000 };
/** Other services' limits depend on the account, so calls go freely until one is refused. */
const UNKNOWN: Pace = { spacingMs: 0, burst: 0, queueSpacingMs: 250 };
const DEFAULT_PAUSE_SECONDS = 10;

const paceOf = ({ type }: Connection): Pace => (type === "slack" ? SLACK : UNKNOWN);

/**
 * Keeps one attempt at a step within the rate of each connection, which all flows and instances share. A step that must
 * wait is told when its turn comes, and runs again then.
 */
export class Pacer {
  constructor(
    private readonly app: App,
    private readonly tenantId: string,
    /** False if the step cannot run again, or once it has made a call that running again would repeat. */
    private canWait: boolean,
  ) {}

  async call<T>(connection: Connection, work: () => Promise<T>): Promise<T> {
    const { app, canWait } = this;
    const [key, pace] = [this.keyOf(connection), paceOf(connection)];
    this.canWait = false;
    const sendAway = async (message: string): Promise<NodeError> =>
      new NodeError("RATE_LIMITED", message, { retryAfter: canWait ? await joinQueue(app, key, pace) : undefined });

    if (!(await takeTurn(app, key, pace)) && canWait)
      throw await sendAway(`“${connection.name}” is at its rate limit.`);
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof NodeError) || error.code !== "RATE_LIMITED") throw error;
      await this.pause(connection, error.retryAfter ?? DEFAULT_PAUSE_SECONDS);
      throw await sendAway(error.message);
    }
  }

  /** Has every step on this connection wait for as long as its service asked. */
  pause(connection: Connection, retryAfter: number | Date): Promise<void> {
    const { app } = this;
    return pauseTurns(app, this.keyOf(connection), paceOf(connection), retryTime(retryAfter, app.clock.now()));
  }

  private keyOf({ id }: Connection): string {
    return `connection:${this.tenantId}:${id}`;
  }
}
