import { found } from "@/server/platform";
import type { Consent } from "@/server/platform/db";
import type { ActorScope } from "@/server/tenancy";
import { markStale } from "../segments/mark-stale";
import { recordConsent } from "./record-consent";

/** A channel that is absent or `unknown` stays as it is. */
export interface Consents {
  emailConsent?: Consent;
  smsConsent?: Consent;
}

export async function setConsent(
  scope: ActorScope,
  { id, emailConsent = "unknown", smsConsent = "unknown" }: Consents & { id: string },
): Promise<{ id: string }> {
  const { tx, now, actor } = scope;
  found(await tx.contact.findFirst({ where: { id }, select: { id: true } }), "contact");
  const said = { contactId: id.toLowerCase(), at: now, source: actor.name, explicit: true };
  const choices = [
    ["email", emailConsent],
    ["sms", smsConsent],
  ] as const;
  await recordConsent(
    scope,
    choices.flatMap(([channel, consent]) => (consent === "unknown" ? [] : { ...said, channel, consent })),
  );
  await markStale(scope, [{ contactId: id }]);
  return { id };
}
