import type { App } from "../app";
import type { DirectSecret } from "../cross-tenant/data-keys";

/**
 * In these tables, a row that may contain an encrypted value stores its real content in `sealed`, and only masked
 * content in its other columns. So code that does not open the row cannot leak the value.
 */
export const SEALED_TABLES = [
  "events",
  "runs",
  "steps",
  "messages",
  "approvals",
  "flows",
  "flow_versions",
  "segments",
  "backtests",
  "profile_changes",
] as const;

export type SealedTable = (typeof SEALED_TABLES)[number];

/** A column that holds ciphertext. */
export interface SealedColumn {
  table: string;
  column: string;
  /** The row's key columns and their types. Their values, joined by colons, are the encryption context's `recordId`. */
  key: Record<string, "uuid" | "int">;
  /** The encryption context's `field`. Absent for `contacts.secrets`, which holds one sealed value per attribute. */
  field?: string;
  /** How many rows are resealed in one transaction. */
  slice: number;
}

const sealedColumn = (table: string, key: SealedColumn["key"] = { id: "uuid" }, slice = 200): SealedColumn => ({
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

export const STORE_CREDENTIALS = { ...sealedColumn("store_links"), column: "sealedSecret", field: "store.credentials" };

/** Every column that holds ciphertext must be listed: rotation reseals only these, then destroys the old key. */
export const SEALED_COLUMNS: SealedColumn[] = [
  CONNECTION_SECRETS,
  { table: "contacts", column: "secrets", key: { id: "uuid" }, slice: 500 },
  ...SEALED_TABLES.map((table) =>
    sealedColumn(table, table === "steps" ? { runId: "uuid", position: "int" } : undefined),
  ),
  sealedColumn("imports"),
  sealedColumn("import_chunks", { importId: "uuid", position: "int" }, 10),
  sealedColumn("import_rows", { importId: "uuid", line: "int" }),
  STORE_CREDENTIALS,
];

export function opensDirectly({ keyring }: App, { tenantId, id, sealedSecret }: DirectSecret): boolean {
  return Boolean(keyring.openDirect({ tenantId, recordId: id, field: CONNECTION_SECRETS.field }, sealedSecret));
}
