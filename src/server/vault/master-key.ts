import { createHmac } from "node:crypto";
import { type Place, seal, unseal } from "./seal";

/** Which of a tenant's keys this is. Wrapped for one, it does not unwrap as another. */
export interface KeyName {
  tenantId: string;
  purpose: string;
  version: number;
}

export interface MasterKey {
  /** Stored beside what it wraps, so it gives nothing of the key away. */
  name: string;
  wrap(of: KeyName, key: Buffer): Promise<string>;
  unwrap(of: KeyName, wrapped: string): Promise<Buffer>;
}

export const bindingOf = ({ tenantId, purpose, version }: KeyName): Buffer =>
  Buffer.from(JSON.stringify([tenantId, purpose, version]));

const placeOf = ({ tenantId, purpose, version }: KeyName): Place => ({
  tenantId,
  recordId: `${version}`,
  field: purpose,
});

export const isEnvironmentKey = (name: string): boolean => name.startsWith("env:");

export function environmentKey(secret: Buffer): MasterKey {
  return {
    name: `env:${createHmac("sha256", secret).update("millrace master key name").digest("hex").slice(0, 16)}`,
    wrap: async (of, key) => seal(secret, placeOf(of), key),
    unwrap: async (of, wrapped) => unseal(secret, placeOf(of), wrapped),
  };
}
