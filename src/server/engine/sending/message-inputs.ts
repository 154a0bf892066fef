import type { ContactFacts } from "@/flow/facts";
import type { MessageIntent, MessageSource } from "@/flow/intents";
import type { JsonObject } from "@/flow/json";

/** The column `messages.source`: what it takes, besides the run, to write a message again. */
export interface MessageInputs {
  /** The run's variables at the step. */
  variables?: JsonObject;
  /**
   * Set while it is held. Approving a template finds its held messages by this. A message with no `versionId` is
   * written from it.
   */
  words?: MessageSource;
  /** Words that are final but for their coupon codes, which must be in place before the links are signed. */
  unfinished?: Pick<MessageIntent, "subject" | "html" | "text" | "secret" | "newCode">;
}

export function inputsOf(
  { source, variables, writtenAtSending }: Pick<MessageIntent, "source" | "variables" | "writtenAtSending">,
  isHeld: boolean,
): MessageInputs | null {
  if (isHeld && (!writtenAtSending || "templateId" in source)) return { words: source, variables };
  return writtenAtSending && Object.keys(variables).length > 0 ? { variables } : null;
}

/** A message to any other address is not linked to the contact, because the contact's consent does not cover it. */
export function contactIdFor(to: string, contact: ContactFacts | null): string | null {
  return contact && (!to || to === contact.email || to === contact.phone) ? contact.id : null;
}
