import type { ContactFacts, MessageContent } from "./facts";
import type { JsonObject } from "./json";
import type { RenderedMessage } from "./text/render-message";

/** Where a message's words come from. */
export type MessageSource = { templateId: string } | MessageContent;

/** How much of a message may hold an encrypted value. */
export type Secrecy = "body" | "all";

export interface MessageIntent extends RenderedMessage {
  secret?: Secrecy;
  kind: "message";
  /** Empty when there is nobody to send to. */
  to: string;
  source: MessageSource;
  /** As they stood at this step, for rendering a held message again. */
  variables: JsonObject;
  skippedBecause?: string;
  /** Email by default. */
  channel?: "email" | "sms";
  transactional?: boolean;
  topicId?: string;
  variant?: string;
}

/** What became of a message, as a sentence for its step. */
export function describeQueued(message: MessageIntent): string {
  const noun = message.channel === "sms" ? "text" : "email";
  if (message.skippedBecause) return `The ${noun} was skipped. ${message.skippedBecause}`;
  if (message.heldBecause) return `The ${noun} was held. ${message.heldBecause}`;
  return `Queued “${message.subject}”${message.variant ? ` (variant ${message.variant})` : ""} for ${message.to}.`;
}

/** Whom a request is for. With neither a person nor a role, any manager may decide. */
export interface Assignment {
  assigneeId?: string;
  assigneeRole?: "manager" | "owner";
}

/** What is absent stays as it is. An attribute that is null is removed. */
export type ContactChange = Partial<Pick<ContactFacts, "firstName" | "lastName" | "phone" | "timezone">> & {
  attributes: JsonObject;
  addTags?: string[];
  removeTags?: string[];
};

export function changedTags(
  tags: string[],
  { addTags = [], removeTags = [] }: Pick<ContactChange, "addTags" | "removeTags">,
): string[] {
  return [...new Set([...tags, ...addTags])].filter((tag) => !removeTags.includes(tag));
}

export function changedContact(
  contact: ContactFacts,
  { attributes, firstName, lastName, phone, timezone, ...tags }: ContactChange,
): ContactFacts {
  const fields = Object.entries({ firstName, lastName, phone, timezone }).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...contact.attributes, ...attributes }).filter(([, value]) => value !== null);
  return {
    ...contact,
    ...Object.fromEntries(fields),
    attributes: Object.fromEntries(merged),
    tags: changedTags(contact.tags, tags),
  };
}

export const TEAMS = ["everyone", "marketers", "managers"] as const;

/** A change that the interpreter asks for and its caller makes. */
export type Intent =
  | MessageIntent
  | ({
      kind: "request-approval";
      title: string;
      details?: string;
      expiresAt?: string;
      remindEveryMs?: number;
    } & Assignment)
  | { kind: "expire-approval" }
  | { kind: "update-contact"; change: ContactChange; /** The caller has made the change already. */ applied?: boolean }
  | { kind: "emit-event"; name: string; properties: JsonObject }
  | { kind: "email-team"; team: (typeof TEAMS)[number]; subject: string; text: string };
