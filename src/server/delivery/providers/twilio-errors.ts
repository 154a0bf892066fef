import { readPath } from "@/flow/json";
import { UNIT_MS } from "@/flow/time";
import type { SendResult } from "./provider";

export const RECIPIENT_STOPPED = 21610;

/** Every text would get these: an inactive or suspended account, or a sender, service or callback that cannot be used. */
const ACCOUNT_CODES = new Set([
  10001, 20003, 20005, 20008, 20404, 21267, 21603, 21609, 21660, 21661, 21701, 21704, 30002,
]);
/** The sender cannot reach this number, and perhaps no other. */
const SENDER_CODES = new Set([21212, 21606, 21608, 21659, 21703]);
/** By callback: the account is suspended, or the number is not registered for the recipient's country. */
export const BLOCKED_CODES = new Set([30002, 30032, 30034]);
const DAILY_LIMIT = 63038;
const QUEUE_FULL = 21611;

function neverConnected({ cause }: Error): boolean {
  const [syscall, code] = ["syscall", "code"].map((key) => String(readPath(cause, key)));
  return /^(connect|getaddrinfo)$/.test(syscall ?? "") || /^(ECONNREFUSED|UND_ERR_CONNECT_TIMEOUT)$/.test(code ?? "");
}

export function classifyTwilioError(error: Error & { status?: number; code?: unknown }): SendResult {
  const { status = 0, message } = error;
  const code = typeof error.code === "number" ? error.code : status;
  const detail = `${message} (error ${code})`;
  if (code === DAILY_LIMIT)
    return {
      kind: "over-quota",
      reason: `Twilio’s daily limit is reached: ${detail}. It will be sent when the limit resets.`,
      retryAfterMs: UNIT_MS.hours,
    };
  if (status === 429 || code === QUEUE_FULL) return { kind: "unreachable", reason: "Twilio asked us to slow down." };
  if (status >= 400 && status < 500) {
    if (status === 401 || status === 403 || ACCOUNT_CODES.has(code))
      return { kind: "denied", reason: `Twilio refuses the account or its sender: ${detail}.` };
    if (SENDER_CODES.has(code)) return { kind: "suspect", reason: `Twilio refused it: ${detail}.`, blamesSender: true };
    const suppress = code === RECIPIENT_STOPPED ? "stop" : undefined;
    return { kind: "accepted", each: [{ refused: `Twilio refused it: ${detail}`, suppress }] };
  }
  if (neverConnected(error)) return { kind: "unreachable", reason: "Twilio could not be reached." };
  const what = status ? `Twilio answered ${status}` : "Twilio gave no usable answer";
  return { kind: "lost", reason: `${what}, so it may or may not have been sent.` };
}
