import type { Message } from "../../db/generated/client";

export type Outgoing = Pick<Message, "id" | "to" | "subject" | "html" | "text" | "headers">;

export type SendResult =
  /** One entry for each message, in order. */
  | { kind: "accepted"; each: ({ providerId: string | null } | { refused: string })[] }
  /** Nothing was sent, because of at least one message, and the provider does not say which. */
  | { kind: "invalid"; reason: string }
  /** Nothing was sent, and nothing will be until someone mends the account. */
  | { kind: "denied"; reason: string }
  /** Nothing was sent by this attempt. */
  | { kind: "rate-limited" | "over-quota"; reason: string; retryAfterMs: number }
  /** The provider has seen this key with other content. */
  | { kind: "conflict" }
  /** It may or may not have been sent. */
  | { kind: "uncertain"; reason: string };

/** Sending to the mailbox is only a change of status, so it needs no batches and no retries. */
export interface Mailbox {
  name: "mailbox";
  from: string;
}

/** The channel's settings need mending. Its messages are held, and looked at again. */
export interface Unavailable {
  name: "unavailable";
  reason: string;
}

export interface RemoteProvider {
  name: "resend" | "smtp" | "twilio";
  from: string;
  /** Identifies the account without giving its key away. */
  account: string;
  batchSize: number;
  requestsPerSecond: number;
  /** How long repeating a request is certain to be harmless. Zero where it never is. */
  remembersKeysMs: number;
  /** Never throws. The same arguments make the same bytes. */
  send(idempotencyKey: string, from: string, messages: Outgoing[]): Promise<SendResult>;
}

export const SEND_TIMEOUT_MS = 15_000;
