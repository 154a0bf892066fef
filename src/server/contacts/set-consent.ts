import type { ActorScope } from "../auth/actor";
import { found } from "../refusal";
import { markStale } from "../segments/mark-stale";
import { recordConsent } from "./record-consent";

export async function setConsent(
  scope: ActorScope,
  { id, emailConsent }: { id: string; emailConsent: "subscribed" | "unsubscribed" },
): Promise<{ id: string }> {
  found(await scope.tx.contact.findFirst({ where: { id }, select: { id: true } }), "contact");
  await recordConsent(scope, [
    { contactId: id, consent: emailConsent, at: scope.now, source: scope.actor.name, explicit: true },
  ]);
  await markStale(scope, [{ contactId: id }]);
  return { id };
}
