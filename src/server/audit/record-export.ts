import type { ActorScope } from "../auth/actor";
import { recordAudit } from "./record-audit";
import { about, findSubject } from "./subjects";

/** Call it before the first byte leaves, so that a download which is broken off is recorded too. */
export async function recordExport(scope: ActorScope, action: string, summary: string, id?: string): Promise<void> {
  const subject = await findSubject(scope.tx, action, id);
  await recordAudit(scope, { category: "exported", action, ...about(summary, subject) });
}
