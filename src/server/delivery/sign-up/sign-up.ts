import { inboxOf } from "@/flow/email-address";
import { UNIT_MS } from "@/flow/time";
import { signUpExpiryCutoff } from "@/server/audience";
import { RequestError } from "@/server/platform";
import { lock, type TenantScope } from "@/server/platform/db";
import { signedLink } from "../bodies/signed-links";
import { queueDirectEmail } from "../outbox/direct-messages";
import { confirmationEmail } from "./confirmation-email";

const PER_INBOX_IN_A_DAY = 3;
const PER_FORM_IN_AN_HOUR = 300;

interface Submission {
  formId: string;
  email: string;
  firstName?: string;
}

/**
 * Queues the double opt-in email. It never reads or changes contacts, so the response cannot reveal who is a contact.
 */
export async function signUp(scope: TenantScope, { formId, email, firstName }: Submission): Promise<void> {
  const { tx, now } = scope;
  const within = (milliseconds: number): { gt: Date } => ({ gt: new Date(now.getTime() - milliseconds) });
  await lock(scope, "sign-ups");
  if ((await tx.signUp.count({ where: { formId, createdAt: within(UNIT_MS.hours) } })) >= PER_FORM_IN_AN_HOUR)
    throw new RequestError("TOO_MANY_REQUESTS", "This form has had too many sign-ups just now. Try again in an hour.");
  const inbox = inboxOf(email);
  const sameInbox = { OR: [{ inbox }, { email }], createdAt: within(UNIT_MS.days) };
  if ((await tx.signUp.count({ where: sameInbox })) >= PER_INBOX_IN_A_DAY) return;

  await tx.signUp.deleteMany({ where: { confirmedAt: null, createdAt: { lte: signUpExpiryCutoff(now) } } });
  const { id } = await tx.signUp.create({ data: { formId, email, inbox, firstName, createdAt: now } });
  await queueDirectEmail(scope, {
    purpose: "confirmation",
    to: email,
    ...confirmationEmail(scope.tenant, signedLink(scope, "confirm", id)),
  });
}
