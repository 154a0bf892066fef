import { v7 as newId } from "uuid";
import { ENGINE_LOCK, insertRows, lock, type TenantScope } from "@/server/platform/db";
import { markStale } from "../segments/mark-stale";
import { findOrCreateContactsByEmail } from "./contacts-by-email";
import { getForm } from "./forms";
import { signUpExpiryCutoff } from "./link-lifetime";
import { recordConsent } from "./record-consent";
import { hasOptedOut } from "./refusals";

export type SignUpState =
  | { status: "expired" }
  /** `withdrawn`: the address unsubscribed after signing up, and the confirmation link cannot undo that. */
  | { status: "open" | "confirmed" | "withdrawn"; email: string; firstName: string | null; formId: string };

export async function getSignUp(scope: TenantScope, id: string): Promise<SignUpState> {
  const row = await scope.tx.signUp.findFirst({ where: { id } });
  if (!row || (!row.confirmedAt && row.createdAt <= signUpExpiryCutoff(scope.now))) return { status: "expired" };
  if (await hasOptedOut(scope, row.email, row.confirmedAt ? undefined : row.createdAt))
    return { ...row, status: "withdrawn" };
  return { ...row, status: row.confirmedAt ? "confirmed" : "open" };
}

/** Confirms a double opt-in. Idempotent. It also uses up the address's other confirmation links from this form. */
export async function confirmSignUp(scope: TenantScope, id: string): Promise<SignUpState> {
  const { tx, now } = scope;
  await lock(scope, ENGINE_LOCK);
  const signUp = await getSignUp(scope, id);
  if (signUp.status !== "open") return signUp;
  const { email, firstName, formId } = signUp;
  const form = await getForm(scope, formId);
  await tx.signUp.updateMany({ where: { email, formId, confirmedAt: null }, data: { confirmedAt: now } });

  const { writer, contacts } = await findOrCreateContactsByEmail(scope, email);
  const [contact] = contacts;
  writer.update(contact, {
    firstName: contact.firstName ?? firstName ?? undefined,
    addTags: form.tag ? [form.tag] : [],
    attributes: {},
  });
  await writer.save();
  const source = `sign-up form “${form.name}”`;
  await recordConsent(
    scope,
    contacts.map(({ id: contactId }) => ({ contactId, consent: "subscribed", at: now, source, explicit: true })),
  );
  await markStale(
    scope,
    contacts.map(({ id: contactId }) => ({ contactId })),
  );

  const name = "Signed Up";
  await insertRows(tx, "events", [
    {
      id: newId(),
      type: "track",
      name,
      payload: { event: name, properties: { form: form.name, formId } },
      status: "pending",
      source: "form",
      contactId: contact.id,
      occurredAt: now,
      receivedAt: now,
    },
  ]);
  scope.wake({ job: "process-events" });
  return { ...signUp, status: "confirmed" };
}
