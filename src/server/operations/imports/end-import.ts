import type { TenantScope } from "@/server/platform/db";
import { importStateOf } from "./import-state";
import { openImport, storedImport } from "./sealed-imports";

/** Ends the import, and deletes its file and the questions about it. The counts and the refused rows are kept. */
export async function endImport(
  scope: TenantScope,
  id: string,
  status: "done" | "failed",
  message?: string,
): Promise<void> {
  const { tx, now } = scope;
  const stored = await tx.import.findFirst({ where: { id } });
  const opened = stored && (await openImport(scope, stored));
  const state = opened && { ...importStateOf(opened), doubts: undefined, answers: undefined };
  const sealedColumns = state && (await storedImport(scope, id, state, message));
  await tx.import.updateMany({ where: { id }, data: { status, ...sealedColumns, dueAt: null, finishedAt: now } });
  await tx.importChunk.deleteMany({ where: { importId: id } });
}
