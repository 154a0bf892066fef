import type { Import, TenantScope } from "@/server/platform/db";
import { type ImportPlan, loadImportPlan } from "./import-plan";
import { type FileRow, importKindSchema, type ImportSettings, importStateOf } from "./import-state";
import { recogniseColumns } from "./recognise-columns";
import { readRows } from "./stored-file";

const SAMPLE_ROWS = 1_000;

/** A plan for a draft import, with a sample of its first rows. Columns are auto-mapped unless `options` maps them. */
export async function draftImportPlan(
  scope: TenantScope,
  stored: Import,
  options: ImportSettings,
): Promise<{ plan: ImportPlan; sample: FileRow[] }> {
  const state = importStateOf(stored);
  const { rows: sample } = await readRows(scope, stored.id, state, state.layout.start, SAMPLE_ROWS);
  const columns =
    options.columns ?? recogniseColumns(importKindSchema.parse(stored.kind), state.layout.headers, sample);
  return { plan: await loadImportPlan(scope, stored, { ...options, columns }), sample };
}
