import type { Scope } from "../db/scope";

/** The file goes. The counts and the refused rows stay. */
export async function endImport(
  { tx, now }: Scope,
  id: string,
  status: "done" | "failed",
  message?: string,
): Promise<void> {
  await tx.import.updateMany({ where: { id }, data: { status, message, dueAt: null, finishedAt: now } });
  await tx.importChunk.deleteMany({ where: { importId: id } });
}
