import type SMTPConnection from "nodemailer/lib/smtp-connection/index.js";
import { NodeError } from "@/flow/node-error";
import { UNIT_MS } from "@/flow/time";
import type { SendResult } from "./provider";

// Servers report the sender's problems at any step: Postfix, for one, waits for RCPT TO. So a reply is sorted by its
// enhanced status code (RFC 3463) and its words before its step.

/** A mailbox that does not exist. A bare 550 could also be about the sender. */
const NO_SUCH_MAILBOX = /^5\d\d[ -]5\.1\.(1|10)\b/;
/** The recipient's address or mailbox, or the message's size or content. */
const OF_MESSAGE = /^\d{3}[ -]\d\.(1\.(1|2|3|10)|2\.[1-3]|3\.4|6\.\d+)\b|^552\b(?!.*(limit for|quota|daily))/i;
const OVER_QUOTA =
  /\b5\.4\.5\b|(daily|hourly|monthly|sending|submission)[\w -]{0,20}(limit|quota)|maximum credits|emails per (hour|day)/i;
const OF_ACCOUNT = new RegExp(
  [
    /^53[0458]\b|\b5\.1\.[78]\b|\b5\.7\.(8|9|14|57|60|139)\b/,
    /authenticat\w+ (is )?(required|failed|first)|not authenticated|client host (rejected|blocked)/,
    /relay\w* (access )?(is )?(denied|disallowed|not (permitted|allowed))|(unable|not permitted|not allowed) to relay/,
    /sender address rejected|sender verify|send ?as ?denied|not owned by|not verified|verified sender|unverified/,
    /(your|this|sending) account (is|has been) (suspended|paused|disabled|locked)|sending (is )?(suspended|paused)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "i",
);
/** For a server that gives no enhanced status code. */
const NAMES_RECIPIENT = /\b(user|mailbox|recipient|address)\b/i;
/** The mail system has a fault. At RCPT TO, that can be one address's lookup. */
const OF_SYSTEM = /^4\d\d[ -]4\.3\.\d+\b/;
/** The server is closing, or limiting our rate. */
const OF_SERVER = /^(421|454)\b|^4\d\d[ -]4\.(4\.5|7\.28)\b|rate limit|too many (conn|mess|req)|throttl/i;
const TLS_SETTINGS = /certificate|STARTTLS|wrong version number|packet length too long/i;

/** `isHandedOver`: the server had begun to take the message. */
export function classifySmtpError(error: SMTPConnection.SMTPError, detail: string, isHandedOver: boolean): SendResult {
  const { code, command, response = "", responseCode = 0 } = error;
  const isRefusal = responseCode >= 400 && (code === "EMESSAGE" || code === "EENVELOPE");
  const denied = { kind: "denied", reason: `The mail server refuses the account: ${detail}` } as const;
  const notTaken = `The mail server did not take it: ${detail}`;

  if (error instanceof NodeError && code === "PERMISSION_DENIED") return { kind: "denied", reason: detail };
  if (isHandedOver && !isRefusal)
    return {
      kind: "lost",
      reason: `The mail server was given the message, but did not say that it took it: ${detail}`,
    };
  if (!isRefusal) {
    const isPassing = responseCode >= 400 && responseCode < 500;
    const needsMending = responseCode >= 500 || code === "EAUTH" || TLS_SETTINGS.test(error.message);
    return needsMending && !isPassing ? denied : { kind: "unreachable", reason: notTaken };
  }

  const isOfMessage = OF_MESSAGE.test(response);
  if (!isOfMessage && OVER_QUOTA.test(response))
    return {
      kind: "over-quota",
      reason: `The mail server’s sending limit is reached: ${detail} It will be sent when the limit resets.`,
      retryAfterMs: UNIT_MS.hours,
    };
  const isBeforeRecipient = !isOfMessage && command === "MAIL FROM";
  if (responseCode < 500) {
    const isOutage =
      isBeforeRecipient ||
      (!isOfMessage && (OF_SERVER.test(response) || (command !== "RCPT TO" && OF_SYSTEM.test(response))));
    return { kind: isOutage ? "unreachable" : "not-sent", reason: notTaken };
  }
  if (isBeforeRecipient || (!isOfMessage && OF_ACCOUNT.test(response))) return denied;
  const refused = `The mail server refused it: ${detail}`;
  if (!isOfMessage && !NAMES_RECIPIENT.test(response)) return { kind: "suspect", reason: refused };
  const suppress = command === "RCPT TO" && NO_SUCH_MAILBOX.test(response) ? "bounce" : undefined;
  return { kind: "accepted", each: [{ refused, suppress }] };
}
