import { isIP } from "node:net";
import pg from "pg";
import { type ErrorCode, NodeError } from "@/flow/node-error";
import type { Connection } from "@/sdk/execution-context";
import { postgresSettings } from "../connection-settings";
import { bareHost, type Egress, permittedAddresses } from "./address-guard";
import { MAX_REPLY_BYTES, replyTooLarge } from "./guarded-request";
import { withEgressTimeout } from "./time-limit";

const STATEMENT_MS = 20_000;
const SESSION_MS = 25_000;

const CODES_BY_SQLSTATE: [RegExp, ErrorCode][] = [
  [/^57014/, "TIMEOUT"],
  [/^(28|42501|25006)/, "PERMISSION_DENIED"],
  [/^(3D|3F|42P01)/, "NOT_FOUND"],
  [/^(42|08P01|0A)/, "INVALID_CONFIG"],
  [/^2[123]/, "VALIDATION_ERROR"],
  [/^(08|53|57)/, "CONNECTION_FAILED"],
];

function toNodeError(error: unknown, host: string): NodeError {
  if (error instanceof NodeError) return error;
  if (error instanceof pg.DatabaseError) {
    const code = CODES_BY_SQLSTATE.find(([pattern]) => pattern.test(error.code ?? ""))?.[1];
    return new NodeError(code ?? "OPERATION_FAILED", `The database answered: ${error.message}.`);
  }
  const detail = error instanceof Error ? error.message : String(error);
  return new NodeError("CONNECTION_FAILED", `The connection to ${host} failed: ${detail}.`);
}

/** Runs `work` in one transaction on a new connection, with limits on time and bytes received. */
export function inPostgresSession<T>(
  outer: Egress,
  connection: Connection,
  mode: "READ ONLY" | "READ WRITE",
  work: (client: pg.Client) => Promise<T>,
): Promise<T> {
  return withEgressTimeout(outer, SESSION_MS, async (egress) => {
    const { port, database, user, tls, ...settings } = postgresSettings.parse(connection.settings);
    const host = bareHost(settings.host);
    const addresses = await permittedAddresses(egress, host);
    const client = new pg.Client({
      host: (addresses.find(({ family }) => family === 4) ?? addresses[0]).address,
      port,
      database,
      user,
      password: connection.secret,
      application_name: "Millrace",
      ssl: tls !== "off" && { rejectUnauthorized: tls === "verify", ...(isIP(host) ? { host } : { servername: host }) },
    });

    let failure: NodeError | undefined;
    let received = 0;
    const hangUp = (): void => void client.connection.stream.destroy();
    const countBytes = (): void =>
      void client.connection.stream.on("data", (chunk: Buffer) => {
        received += chunk.length;
        if (received <= MAX_REPLY_BYTES) return;
        failure = replyTooLarge();
        hangUp();
      });
    client.connection.once(tls === "off" ? "connect" : "sslconnect", countBytes);
    // An `error` event with no listener would crash the process. The running query rejects too, so nothing is lost.
    client.on("error", () => undefined);
    egress.signal.addEventListener("abort", hangUp);

    try {
      await client.connect();
      // `pg` reads a time in any other style as null. The order of day and month in input is left as it is.
      await client.query(`BEGIN ${mode}; SET LOCAL DateStyle = ISO; SET LOCAL statement_timeout = ${STATEMENT_MS}`);
      const result = await work(client);
      if (mode === "READ WRITE") await client.query("COMMIT");
      await client.end();
      return result;
    } catch (error) {
      egress.signal.throwIfAborted();
      throw failure ?? toNodeError(error, host);
    } finally {
      egress.signal.removeEventListener("abort", hangUp);
      hangUp();
    }
  });
}
