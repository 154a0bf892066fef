import type { Connection } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { type Place, seal, unseal } from "../vault/seal";
import { VaultError } from "../vault/vault-error";
import { connectionType } from "./connection-types";

export interface Secrets {
  /** Empty only for a store that has not issued its secret yet. */
  secret: string;
  apiKey?: string;
  webhookSecret?: string;
}

type Stored = Pick<Connection, "id" | "type" | "sealedSecret">;

const placeOf = ({ tenant }: Scope, id: string): Place => ({
  tenantId: tenant.id,
  recordId: id,
  field: "connection.secret",
});

const hasSeveral = (type: string): boolean =>
  Boolean(connectionType(type).apiKey ?? connectionType(type).webhookSecret);

/** A type that takes a second secret seals both as one value. */
export function sealSecrets(scope: Scope, { id, type }: Omit<Stored, "sealedSecret">, secrets: Secrets): string {
  const text = hasSeveral(type) ? JSON.stringify(secrets) : secrets.secret;
  return seal(scope.app.config.vaultKey, placeOf(scope, id), text);
}

export function unsealSecrets(scope: Scope, { id, type, sealedSecret }: Stored): Secrets {
  const text = unseal(scope.app.config.vaultKey, placeOf(scope, id), sealedSecret).toString();
  return hasSeveral(type) ? (JSON.parse(text) as Secrets) : { secret: text };
}

/** Secrets that were sealed under a lost key are as good as none: they have to be entered again. */
export function readableSecrets(scope: Scope, stored: Stored): Secrets {
  try {
    return unsealSecrets(scope, stored);
  } catch (error) {
    if (error instanceof VaultError) return { secret: "" };
    throw error;
  }
}
