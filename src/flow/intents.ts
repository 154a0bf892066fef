import type { ContactFacts, MessageContent } from "./facts";
import { type JsonObject, readKey } from "./json";
import type { StopReason } from "./stop-reason";
import type { RenderedMessage } from "./text/render-message";

/** Where a message's subject and body come from: a template, or the node's own settings. */
export type MessageSource = { templateId: string } | MessageContent;

/** How much of a message may hold an encrypted value. */
export type Secrecy = "body" | "all";

export interface MessageIntent extends RenderedMessage {
  secret?: Secrecy;
  kind: "message";
  /** Empty when there is nobody to send to. */
  to: string;
  source: MessageSource;
  /** The run's variables at this step, kept so that the message can be written again. */
  variables: JsonObject;
  /** True if the node's `decide` makes this message and nothing else. It is then called again at sending. */
  writtenAtSending?: boolean;
  skippedBecause?: string;
  /** The code and values behind `skippedBecause`. */
  skipReason?: StopReason;
  /** Email by default. */
  channel?: "email" | "sms";
  transactional?: boolean;
  topicId?: string;
  variant?: string;
  /** It gets coupon codes of its own, and does not repeat those that its run has sent. */
  newCode?: boolean;
}

/** Why the message is skipped or held, if it is. An extension gives only a sentence. */
export function stopReasonOf({
  skippedBecause,
  skipReason,
  heldBecause,
  holdReason,
}: MessageIntent): StopReason | null {
  if (skippedBecause) return skipReason ?? { code: "other", text: skippedBecause };
  return heldBecause ? (holdReason ?? { code: "other", text: heldBecause }) : null;
}

/** The step's reason: a sentence saying whether the message was queued, skipped or held. */
export function describeQueued(message: MessageIntent): string {
  const noun = message.channel === "sms" ? "text" : "email";
  if (message.skippedBecause) return `The ${noun} was skipped. ${message.skippedBecause}`;
  if (message.heldBecause) return `The ${noun} was held. ${message.heldBecause}`;
  return `Queued “${message.subject}”${message.variant ? ` (variant ${message.variant})` : ""} for ${message.to}.`;
}

/** Who an approval request is assigned to. With neither a person nor a role, any manager may decide. */
export interface Assignment {
  assigneeId?: string;
  assigneeRole?: "manager" | "owner";
}

/** A patch to a contact. Absent fields are unchanged, and a null attribute is removed. */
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

/** The change that takes `contact` back to what it was before `change`. */
export function undoOf(
  contact: ContactFacts,
  { attributes, addTags = [], removeTags = [], ...fields }: ContactChange,
): ContactChange {
  const changed = (["firstName", "lastName", "phone", "timezone"] as const).filter((key) => fields[key] !== undefined);
  return {
    ...Object.fromEntries(changed.map((key) => [key, contact[key]])),
    attributes: Object.fromEntries(
      Object.keys(attributes).map((key) => [key, readKey(contact.attributes, key) ?? null]),
    ),
    addTags: removeTags.filter((tag) => contact.tags.includes(tag)),
    removeTags: addTags.filter((tag) => !contact.tags.includes(tag)),
  };
}

export const TEAMS = ["everyone", "marketers", "managers"] as const;

/** A side effect that the interpreter requests and its caller performs. */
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

export type ApprovedMessage = Pick<MessageIntent, "channel" | "subject" | "html" | "text" | "secret">;

/** The content that a manager approved or edited: by node id, one entry per message. Null means render it as usual. */
export type ApprovedContent = Record<string, (ApprovedMessage | null)[]>;
