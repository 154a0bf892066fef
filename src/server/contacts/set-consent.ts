import type { ActorScope } from "../auth/actor";
import { found } from "../refusal";

export async function setConsent(
  { tx, now, actor }: ActorScope,
  { id, emailConsent }: { id: string; emailConsent: "subscribed" | "unsubscribed" },
): Promise<{ id: string }> {
  found(await tx.contact.findFirst({ where: { id }, select: { id: true } }), "contact");
  await tx.contact.updateMany({
    where: { id },
    data: { emailConsent, emailConsentAt: now, emailConsentSource: actor.name },
  });
  return { id };
}
