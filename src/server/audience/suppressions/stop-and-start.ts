import type { Contact, TenantScope } from "@/server/platform/db";
import { recordConsent } from "../consent/record-consent";
import { markStale } from "../segments/mark-stale";
import { suppress } from "./suppress";

/** The contacts who have the number, or else the one who was last texted at it. */
async function contactsOf(
  { tx }: TenantScope,
  phone: string,
): Promise<Pick<Contact, "id" | "smsConsent" | "smsConsentSource">[]> {
  const select = { id: true, smsConsent: true, smsConsentSource: true } as const;
  const holders = await tx.contact.findMany({ where: { phone }, select });
  if (holders.length > 0) return holders;
  const [last] = await tx.$queryRaw<{ contactId: string | null }[]>`
    SELECT "contactId" FROM message_history WHERE "to" = ${phone} ORDER BY id DESC LIMIT 1`;
  return last?.contactId ? tx.contact.findMany({ where: { id: last.contactId }, select }) : [];
}

export async function recordStop(scope: TenantScope, phone: string): Promise<void> {
  await suppress(scope, [phone], "stop");
  const changes = (await contactsOf(scope, phone)).map(({ id, smsConsent, smsConsentSource }) => ({
    contactId: id,
    address: phone,
    channel: "sms" as const,
    consent: "unsubscribed" as const,
    at: scope.now,
    source: "stop",
    // An earlier opt-out stays the reason, so that a START does not undo it.
    explicit: smsConsent !== "unsubscribed" || smsConsentSource === "stop",
  }));
  await recordConsent(scope, changes);
  await markStale(scope, changes);
}

/** Undoes a STOP, and no other suppression or opt-out. */
export async function recordStart(scope: TenantScope, phone: string): Promise<void> {
  await scope.tx.suppression.deleteMany({ where: { address: phone, cause: "stop" } });
  const said = { address: phone, channel: "sms", consent: "subscribed", source: "start", explicit: true } as const;
  const changes = (await contactsOf(scope, phone))
    .filter(({ smsConsent, smsConsentSource }) => smsConsent === "unsubscribed" && smsConsentSource === "stop")
    .map(({ id }) => ({ contactId: id, at: scope.now, ...said }));
  await recordConsent(scope, changes);
  await markStale(scope, changes);
}
