import { type ErrorResponse, Resend } from "resend";
import { UNIT_MS } from "@/flow/time";
import type { Config } from "@/server/platform/config";
import { hashSecret } from "@/server/tenancy";
import type { Sender } from "../channels/sender";
import { type OutgoingMessage, type ProviderClient, SEND_TIMEOUT_MS, type SendResult } from "./provider";
import { encodeBatch } from "./resend-request";

interface BatchAnswer {
  data?: ({ id: string } | null)[];
  errors?: { index: number; message: string }[];
}

/** A validation error that every message from this sender would get. */
const OF_SENDER = /`(from|reply_to)`|domain is not verified|verify (a|your) domain/i;
const OF_ACCOUNT = ["invalid_from_address", "invalid_access", "invalid_region", "security_error"];

const denied = (message: string): SendResult => ({
  kind: "denied",
  reason: `Resend refuses the account or its sender: ${message.replace(/\.?$/, ".")}`,
});

export function resendProvider(
  { apiKey, baseUrl, requestsPerSecond }: NonNullable<Config["resend"]>,
  sender: Sender,
): ProviderClient {
  return {
    name: "resend",
    ...sender,
    account: `resend:${hashSecret(apiKey).slice(0, 16)}`,
    batchSize: 100,
    requestsPerSecond,
    // Resend keeps an idempotency key for 24 hours.
    idempotencyWindowMs: 23 * UNIT_MS.hours,
    async send(idempotencyKey, from, messages) {
      try {
        const resend = new Resend(apiKey, { baseUrl });
        const { data, error, headers } = await resend.fetchRequest<BatchAnswer>("/emails/batch", {
          method: "POST",
          headers: {
            authorization: `Bearer ${apiKey}`,
            "user-agent": resend.userAgent,
            "content-type": "application/json",
            "idempotency-key": idempotencyKey,
            "x-batch-validation": "permissive",
          },
          body: encodeBatch(from, messages),
          // Otherwise fetch keeps a copy of the body, to send again after a redirect.
          redirect: "error",
          window: null,
          signal: AbortSignal.timeout(SEND_TIMEOUT_MS),
        });
        return error
          ? classifyError(error, headers?.["retry-after"])
          : accepted(messages, data.data ?? [], data.errors ?? []);
      } catch {
        return { kind: "uncertain", reason: "Resend gave no usable answer in time." };
      }
    },
  };
}

function accepted(
  messages: OutgoingMessage[],
  ids: ({ id: string } | null)[],
  errors: { index: number; message: string }[],
): SendResult {
  const [first] = errors;
  if (first && errors.length === messages.length && OF_SENDER.test(first.message)) return denied(first.message);
  // Resend does not document whether rejected emails leave gaps in the list of ids, so infer it from the length.
  const gaps = ids.length === messages.length;
  let next = 0;
  const each = messages.map((_message, index) => {
    const error = errors.find((found) => found.index === index);
    return error
      ? { refused: `Resend refused it: ${error.message}` }
      : { providerId: ids[gaps ? index : next++]?.id ?? null };
  });
  return { kind: "accepted", each };
}

function classifyError({ name, statusCode, message }: ErrorResponse, retryAfter: string | undefined): SendResult {
  const retryAfterMs = Math.min(Number(retryAfter) * 1_000, UNIT_MS.days) || undefined;
  if (name === "daily_quota_exceeded" || name === "monthly_quota_exceeded")
    return {
      kind: "over-quota",
      reason: `Resend's ${name.split("_")[0]} quota is used up. It will be sent when the quota resets.`,
      retryAfterMs: retryAfterMs ?? UNIT_MS.hours,
    };
  if (statusCode === 429 || name === "rate_limit_exceeded")
    return { kind: "rate-limited", reason: "Resend asked us to slow down.", retryAfterMs: retryAfterMs ?? 1_000 };
  if (name === "invalid_idempotent_request") return { kind: "conflict" };
  if ([401, 402, 403].includes(statusCode ?? 0) || OF_ACCOUNT.includes(name)) return denied(String(message));
  if ((statusCode === 400 || statusCode === 422) && OF_SENDER.test(message)) return denied(message);
  if (statusCode === 400 || statusCode === 413 || statusCode === 422)
    return { kind: "invalid", reason: `Resend refused it: ${message}` };
  return {
    kind: "uncertain",
    reason: statusCode ? `Resend answered ${statusCode}.` : "The connection to Resend failed.",
  };
}
