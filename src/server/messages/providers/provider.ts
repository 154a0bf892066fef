import type { Message } from "../../db/generated/client";

export type Outgoing = Pick<
  Message,
  "id" | "to" | "subject" | "html" | "text" | "headers" | "sealed" | "layoutId" | "slots"
>;

export type SendResult =
  /** One entry for each message, in order. */
  | { kind: "accepted"; each: ({ providerId: string | null } | { refused: string; suppress?: "bounce" | "stop" })[] }
  /** Nothing was sent, because of at least one message, and the provider does not say which. */
  | { kind: "invalid"; reason: string }
  /** Nothing was sent, and nothing will be until someone mends the account. */
  | { kind: "denied"; reason: string }
  /** Nothing was sent by this attempt. */
  | { kind: "rate-limited" | "over-quota"; reason: string; retryAfterMs: number }
  /** The provider has seen this key with other content. */
  | { kind: "conflict" }
  /** Nothing was sent, for a reason that may pass. From a provider with no idempotency keys. */
  | { kind: "not-sent"; reason: string }
  /** It may or may not have been sent, and asking again could send it twice. */
  | { kind: "lost"; reason: string }
  /** It may or may not have been sent, and the same request can be made again. */
  | { kind: "uncertain"; reason: string };

/** Sending to the mailbox is only a change of status, so it needs no batches and no retries. */
export interface Mailbox {
  name: "mailbox";
  from: string;
}

/** The channel's settings need mending. Its messages are held, and looked at again. */
export interface Unavailable {
  name: "unavailable";
  /** With this, messages stay queued until it is over. Without it, they fail. */
  waitsFor?: Error;
  reason: string;
}

export interface RemoteProvider {
  name: "resend" | "smtp" | "twilio";
  from: string;
  replyTo?: string;
  /** For a shared account: whether the sender of an earlier attempt is still this tenant's to use. */
  allows?(from: string): boolean;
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

/** Kept among a message's headers from the moment it joins a batch, so that a retry has the same one. */
export const REPLY_TO = "Reply-To";

export function splitHeaders(message: Outgoing): { replyTo?: string; headers: Record<string, string> } {
  const { [REPLY_TO]: replyTo, ...headers } = message.headers as Record<string, string>;
  return { replyTo, headers };
}

/** For a provider with no idempotency keys, where a batch of one leaves the least in doubt. */
export function oneAtATime(
  sendOne: (from: string, message: Outgoing) => Promise<SendResult>,
): Pick<RemoteProvider, "batchSize" | "remembersKeysMs" | "send"> {
  return {
    batchSize: 1,
    remembersKeysMs: 0,
    send: async (_key, from, [message]) => (message ? sendOne(from, message) : { kind: "accepted", each: [] }),
  };
}
