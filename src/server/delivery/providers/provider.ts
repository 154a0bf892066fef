import type { Message } from "@/server/platform/db";
import type { FilledBody } from "../bodies/stored-layouts";

export type OutgoingMessage = Pick<Message, "id" | "to" | "subject" | "html" | "text" | "headers"> &
  Partial<Pick<FilledBody, "laidOut">> & {
    /** How long a provider that queues may keep it before quiet hours begin. */
    validForMs?: number;
  };

/**
 * A failure is the message's (`refused`, `invalid`, `not-sent`), the account's (`denied`, `over-quota`), which holds
 * the channel, or an outage's (`unreachable`, `lost`, `uncertain`), which the circuit breaker counts.
 */
export type SendResult =
  /** One entry for each message, in order. */
  | { kind: "accepted"; each: ({ providerId: string | null } | { refused: string; suppress?: "bounce" | "stop" })[] }
  /** Nothing was sent, because of at least one message, and the provider does not say which. */
  | { kind: "invalid"; reason: string }
  /** Nothing was sent, and nothing will be until someone fixes the account. */
  | { kind: "denied"; reason: string }
  /** The one message was refused, for a reason that may be its own or the account's. */
  | { kind: "suspect"; reason: string; blamesSender?: boolean }
  /** Nothing was sent by this attempt. */
  | { kind: "rate-limited" | "over-quota"; reason: string; retryAfterMs: number }
  /** The provider has seen this idempotency key with different content. */
  | { kind: "conflict" }
  /** Nothing was sent, for a passing reason that concerns this message. Only from providers without idempotency keys. */
  | { kind: "not-sent"; reason: string }
  /** Nothing was sent, and no other message would have been. Likewise. */
  | { kind: "unreachable"; reason: string }
  /** It may or may not have been sent, and a retry could send it twice. */
  | { kind: "lost"; reason: string }
  /** It may or may not have been sent, and retrying the same request is safe. */
  | { kind: "uncertain"; reason: string };

/** Sending to the mailbox is only a change of status, so it needs no batches and no retries. */
export interface MailboxProvider {
  name: "mailbox";
  from: string;
}

/** The channel's settings need fixing. Its messages are held and rechecked periodically. */
export interface UnavailableProvider {
  name: "unavailable";
  /** A temporary error. If set, delivery throws it and the messages stay queued instead of being held. */
  temporaryError?: Error;
  reason: string;
}

export interface RemoteProvider {
  name: "resend" | "smtp" | "twilio";
  from: string;
  replyTo?: string;
  /** For a shared account: whether the tenant may still use the from address of an earlier attempt. */
  allows?(from: string): boolean;
  /** Identifies the account without revealing its key. */
  account: string;
  /** Changes with the account's secret, settings or sender. */
  fingerprint: string;
  /** It is the platform's account, not the tenant's. */
  isPlatform: boolean;
  /** Replies cannot reach the sender, so marketing needs a link to opt out by. */
  needsOptOutLink?: boolean;
  batchSize: number;
  requestsPerSecond: number;
  /** How long the provider honours an idempotency key, which makes retries safe. Zero if it has no such keys. */
  idempotencyWindowMs: number;
  /** Never throws. The same arguments must produce a byte-identical request. */
  send(idempotencyKey: string, from: string, messages: OutgoingMessage[]): Promise<SendResult>;
}

/** What each kind of provider supplies. */
export type ProviderClient = Omit<RemoteProvider, "fingerprint" | "isPlatform">;

export const SEND_TIMEOUT_MS = 15_000;

/** Stored in a message's headers when it joins a batch, so that a retry uses the same value. */
export const REPLY_TO = "Reply-To";

export function splitHeaders(message: Pick<Message, "headers">): { replyTo?: string; headers: Record<string, string> } {
  const { [REPLY_TO]: replyTo, ...headers } = message.headers as Record<string, string>;
  return { replyTo, headers };
}

/** For providers without idempotency keys. With batches of one, a lost response leaves only one message in doubt. */
export function oneAtATime(
  sendOne: (from: string, message: OutgoingMessage) => Promise<SendResult>,
): Pick<RemoteProvider, "batchSize" | "idempotencyWindowMs" | "send"> {
  return {
    batchSize: 1,
    idempotencyWindowMs: 0,
    send: async (_key, from, [message]) => (message ? sendOne(from, message) : { kind: "accepted", each: [] }),
  };
}
