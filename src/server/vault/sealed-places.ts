import type { App } from "../app";
import type { DirectSecret } from "../cross-tenant/data-keys";
import { SEALED_TABLES } from "../encryption/sealed-rows";

/** A column that holds ciphertext. */
export interface SealedPlace {
  table: string;
  column: string;
  /** The columns that name a row, with their types. Joined by colons, their values are the record's id. */
  key: Record<string, "uuid" | "int">;
  /** What its values are bound to. Without it, the column is a contact's `secrets`, with a value for each field. */
  field?: string;
  /** How many rows are sealed again in one transaction. */
  slice: number;
}

const sealedColumn = (table: string, key: SealedPlace["key"] = { id: "uuid" }, slice = 200): SealedPlace => ({
  table,
  column: "sealed",
  key,
  field: table,
  slice,
});

export const CONNECTION_SECRETS = {
  ...sealedColumn("connections"),
  column: "sealedSecret",
  field: "connection.secret",
};

/** Rotation destroys the old key once it has been through these. Whatever is sealed anywhere else would be lost. */
export const SEALED_PLACES: SealedPlace[] = [
  CONNECTION_SECRETS,
  { table: "contacts", column: "secrets", key: { id: "uuid" }, slice: 500 },
  ...SEALED_TABLES.map((table) =>
    sealedColumn(table, table === "steps" ? { runId: "uuid", position: "int" } : undefined),
  ),
  sealedColumn("imports"),
  sealedColumn("import_chunks", { importId: "uuid", position: "int" }, 10),
  sealedColumn("import_rows", { importId: "uuid", line: "int" }),
];

export function opensDirectly({ keyring }: App, { tenantId, id, sealedSecret }: DirectSecret): boolean {
  return Boolean(keyring.openDirect({ tenantId, recordId: id, field: CONNECTION_SECRETS.field }, sealedSecret));
}
