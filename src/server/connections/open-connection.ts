import type { JsonObject } from "@/flow/json";
import type { Connection } from "@/sdk/execution-context";
import type { Scope } from "../db/scope";
import { found } from "../refusal";
import { type Place, unseal } from "../vault/seal";

export const placeOfSecret = ({ tenant }: Scope, id: string): Place => ({
  tenantId: tenant.id,
  recordId: id,
  field: "connection.secret",
});

/** The connection with its secret in the clear. Nothing that it returns may reach an answer or a log. */
export async function openConnection(scope: Scope, id: string): Promise<Connection> {
  const stored = found(await scope.tx.connection.findFirst({ where: { id } }), "connection");
  const secret = unseal(scope.app.config.vaultKey, placeOfSecret(scope, stored.id), stored.sealedSecret);
  return { id: stored.id, type: stored.type, name: stored.name, settings: stored.settings as JsonObject, secret };
}
