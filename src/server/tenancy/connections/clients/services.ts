import { z } from "zod";
import { NodeError } from "@/flow/node-error";
import { readRetryAfter } from "@/nodes/http-request/status-error";
import type { Connection, Services } from "@/sdk/execution-context";
import { type App, KeyUnavailable, RequestError, VaultError } from "@/server/platform";
import { inTenant } from "@/server/platform/db";
import { connectionType, type ConnectionTypeName, secretsOf } from "../connection-types";
import { openConnection } from "../open-connection";
import { type Egress, systemResolver } from "./address-guard";
import { completePrompt } from "./ai";
import { sendRequest } from "./http";
import { Pacer } from "./pacer";
import { insertRow, queryRows } from "./postgres";

export const createEgress = ({ config }: App, signal: AbortSignal): Egress => ({
  allowedPrivateHosts: config.allowedPrivateHosts,
  resolve: systemResolver,
  signal,
});

/**
 * Calls `noteSecret` with each secret in use, and each variant that a service could echo back, so that they can be
 * redacted. With `canRerun`, a call may be put off until its connection's rate allows it.
 */
export function createServices(
  app: App,
  tenantId: string,
  signal: AbortSignal,
  noteSecret: (secret: string) => void,
  canRerun: boolean,
): Services {
  const egress = createEgress(app, signal);
  const pacer = new Pacer(app, tenantId, canRerun);

  async function open(id: string, ...types: ConnectionTypeName[]): Promise<Connection> {
    if (!z.guid().safeParse(id).success) throw new NodeError("MISSING_CONFIG", "No connection is chosen.");
    const connection = await inTenant(app, tenantId, (scope) => openConnection(scope, id)).catch((error: unknown) => {
      if (error instanceof RequestError) throw new NodeError("NOT_FOUND", error.message);
      if (error instanceof KeyUnavailable && error.isTransient) throw new NodeError("CONNECTION_FAILED", error.message);
      throw error instanceof VaultError ? new NodeError("MISSING_CONFIG", error.message) : error;
    });
    for (const secret of secretsOf(connection)) noteSecret(secret);
    if (types.length > 0 && !types.some((type) => type === connection.type)) {
      const wanted = types.map((type) => connectionType(type).label).join(" or ");
      throw new NodeError("INVALID_CONFIG", `“${connection.name}” is not a connection of the kind ${wanted}.`);
    }
    return connection;
  }

  return {
    connections: { get: (id) => open(id) },
    http: {
      async request(request) {
        if (!request.connectionId) return sendRequest(egress, request);
        const connection = await open(request.connectionId, "http");
        const response = await pacer.call(connection, () => sendRequest(egress, request, connection));
        const retryAfter = response.status === 429 ? readRetryAfter(response.headers) : undefined;
        if (retryAfter !== undefined) await pacer.pause(connection, retryAfter);
        return response;
      },
    },
    ai: {
      async complete(request) {
        const connection = await open(request.connectionId, "anthropic", "openai-compatible");
        return pacer.call(connection, () => completePrompt(egress, connection, request));
      },
    },
    integrations: {
      async call(id, name, input) {
        const connection = await open(id);
        const action = Object.entries(connectionType(connection.type).actions ?? {}).find(([key]) => key === name)?.[1];
        if (!action)
          throw new NodeError("INVALID_CONFIG", `The connection “${connection.name}” has no action “${name}”.`);
        return pacer.call(connection, () => action(egress, connection, input));
      },
    },
    dataSources: {
      async query(id, sql, parameters) {
        const rows = await queryRows(egress, await open(id, "postgres"), sql, parameters);
        return { rows, rowCount: rows.length };
      },
      insert: async (id, table, row) => insertRow(egress, await open(id, "postgres"), table, row),
    },
  };
}
