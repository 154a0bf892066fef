import type { ActorScope } from "@/server/auth/actor";
import { watchDisclosures } from "./watch-disclosures";

export const AUDIT_CATEGORIES = ["changed", "approved", "exported", "revealed", "access"] as const;

export interface Audited {
  category: (typeof AUDIT_CATEGORIES)[number];
  /** The procedure, or a name in its style. */
  action: string;
  /** In the past tense. The log is never altered, so this must hold no secret and nothing about a contact. */
  summary: string;
  subjectId?: string;
}

export async function recordAudit(scope: ActorScope, entry: Audited): Promise<void> {
  const { tx, now, actor } = scope;
  await tx.auditEntry.createMany({
    data: { ...entry, at: now, actor: actor.name, actorKind: actor.kind, userId: actor.userId },
  });
  if (entry.category === "revealed" || entry.category === "exported") await watchDisclosures(scope, entry.category);
}
