import { ContactWriter, IDENTITY_LOCK, markStale, namesOfIdentity, recordConsent } from "@/server/audience";
import { ENGINE_LOCK, type Event, lock, lockNames, type TenantScope } from "@/server/platform/db";
import { readEvent } from "../events/read-event";

/**
 * Records a store's opt-out in the transaction that acknowledges it, so that it does not wait behind other events. The
 * event is processed in its turn as well, which changes the contact's other details.
 */
export async function recordOptOut(
  scope: TenantScope,
  payload: unknown,
  { source, occurredAt }: Pick<Event, "source" | "occurredAt">,
): Promise<void> {
  const event = readEvent(payload, scope.tenant, source);
  if ("refused" in event || event.consent?.email !== "unsubscribed") return;
  const { identity, consent } = event;
  const at = consent.at ?? occurredAt;
  await lock(scope, ENGINE_LOCK, "shared");
  await lock(scope, IDENTITY_LOCK, "shared");
  await lockNames(scope, namesOfIdentity(identity));
  const writer = await ContactWriter.load(scope, [identity]);
  writer.recordsProfileChanges = false;
  const contact = writer.resolve(identity, at);
  if (!contact.email) writer.update(contact, { email: identity.email, attributes: {} }, undefined, at);
  await writer.save();
  const change = { contactId: contact.id, address: identity.email, at, source: source ?? "" };
  await recordConsent(scope, [{ ...change, consent: "unsubscribed", explicit: consent.explicit }]);
  await markStale(scope, [change]);
}
