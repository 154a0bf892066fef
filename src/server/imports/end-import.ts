import type { Scope } from "../db/scope";
import { sealedAgain } from "./sealed-imports";

/** The file goes. The counts and the refused rows stay. */
export async function endImport(scope: Scope, id: string, status: "done" | "failed", message?: string): Promise<void> {
  const { tx, now } = scope;
  const stored = message && (await tx.import.findFirst({ where: { id } }));
  const words = stored && (await sealedAgain(scope, stored, message));
  await tx.import.updateMany({ where: { id }, data: { status, ...words, dueAt: null, finishedAt: now } });
  await tx.importChunk.deleteMany({ where: { importId: id } });
}
