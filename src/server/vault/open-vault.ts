import { randomBytes } from "node:crypto";
import type { App } from "../app";
import { findDataKeys, insertDataKey } from "../cross-tenant/data-keys";
import type { DataKey, Tenant } from "../db/generated/client";
import { seal, unseal } from "./seal";
import { Vault } from "./vault";

const KEY_BYTES = 32;

type KeyName = Pick<DataKey, "tenantId" | "purpose" | "version">;

const placeOf = ({ tenantId, purpose, version }: KeyName) => ({ tenantId, recordId: `${version}`, field: purpose });

/** A tenant's keys are made when it first needs them. */
async function loadVault(app: App, tenantId: string, current: number): Promise<Vault> {
  const master = app.config.vaultKey;
  for (const name of [
    { tenantId, purpose: "index", version: 1 },
    { tenantId, purpose: "data", version: current },
  ])
    await insertDataKey(app, { ...name, master: "env", wrapped: seal(master, placeOf(name), randomBytes(KEY_BYTES)) });
  const keys = (await findDataKeys(app, tenantId)).map((row) => ({
    ...row,
    key: unseal(master, placeOf(row), row.wrapped),
  }));
  const dataKeys = new Map(keys.filter(({ purpose }) => purpose === "data").map(({ version, key }) => [version, key]));
  const indexKey = keys.find(({ purpose }) => purpose === "index")?.key ?? Buffer.alloc(0);
  return new Vault({ tenantId, current, dataKeys, indexKey }, (place, sealed) => unseal(master, place, sealed));
}

export async function openVault({
  app,
  tenant: { id, keyVersion },
}: {
  app: App;
  tenant: Pick<Tenant, "id" | "keyVersion">;
}): Promise<Vault> {
  const name = `${id}:${keyVersion}`;
  const vault = app.vaults.get(name) ?? (await loadVault(app, id, keyVersion));
  app.vaults.set(name, vault);
  return vault;
}
