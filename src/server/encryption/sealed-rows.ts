import { toJsonText } from "../db/bulk";
import type { Scope } from "../db/scope";

/**
 * A row of these tables that may hold an encrypted value keeps its true content in `sealed`, and in its other columns
 * only what is safe to show. So code that does not open a row shows it masked.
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

export const stepRecordId = ({ runId, position }: { runId: string; position: number }): string =>
  `${runId}:${position}`;

export function sealRow(scope: Scope, table: SealedTable, recordId: string, content: object): string {
  return scope.vault().seal({ recordId, field: table }, toJsonText(content));
}

export function unsealRow<Content>(scope: Scope, table: SealedTable, recordId: string, sealed: string): Content {
  return JSON.parse(scope.vault().open({ recordId, field: table }, sealed).toString()) as Content;
}

export function withMaskFlag<Row extends { sealed: string | null }>(row: Row): Row & { masked: boolean } {
  return { ...row, masked: row.sealed !== null };
}

/** The row with its true content. */
export function openRow<Row extends { id: string; sealed: string | null }>(
  scope: Scope,
  table: Exclude<SealedTable, "runs" | "steps">,
  row: Row,
): Row {
  return row.sealed ? { ...row, ...unsealRow<Partial<Row>>(scope, table, row.id, row.sealed) } : row;
}
