import type { DueMessage } from "@/server/delivery";
import { contactIdFor } from "./message-inputs";
import type { Drafted } from "./write-drafts";

export type Envelope = Pick<DueMessage, "to" | "contactId" | "transactional" | "topicId" | "variant">;

/** Whom a message would go to if it left now, and as what. Final words still go to the contact's present address. */
export function envelopeOf({ message, contact, draft }: Drafted<Envelope & Pick<DueMessage, "channel">>): Envelope {
  const { to, contactId, transactional, topicId, variant } = message;
  if (!draft?.writtenAtSending || !draft.to || draft.transactional === undefined) {
    const present = contactId && (message.channel === "sms" ? contact?.phone : contact?.email);
    return { to: present || to, contactId, transactional, topicId, variant };
  }
  return {
    to: draft.to,
    contactId: draft.to === to ? contactId : contactIdFor(draft.to, contact),
    transactional: draft.transactional,
    topicId: draft.topicId ?? null,
    variant: draft.variant ?? null,
  };
}
