import { type ErrorCode, NodeError } from "@/flow/node-error";

const CODES: Record<number, ErrorCode> = {
  401: "PERMISSION_DENIED",
  403: "PERMISSION_DENIED",
  404: "NOT_FOUND",
  408: "TIMEOUT",
  410: "NOT_FOUND",
  429: "RATE_LIMITED",
};

const NUMBER = /^\d{1,15}(\.\d+)?$/;

export const isSuccess = (status: number): boolean => status >= 200 && status < 300;

type Headers = Record<string, string | undefined>;

/** Reads `Retry-After`, which holds seconds or a date, and the `Retry-After-Ms` of AI services. */
export function readRetryAfter(headers: Headers): number | Date | undefined {
  const [ms = "", given = ""] = [headers["retry-after-ms"]?.trim(), headers["retry-after"]?.trim()];
  if (NUMBER.test(ms)) return Number(ms) / 1_000;
  if (NUMBER.test(given)) return Number(given);
  const date = new Date(given.endsWith("GMT") ? given : `${given} GMT`);
  return /\d\d:\d\d:\d\d/.test(given) && !Number.isNaN(date.getTime()) ? date : undefined;
}

/** Includes the whole body. Truncating it before redaction could leave half of an echoed secret unredacted. */
export function statusError(service: string, status: number, body: unknown, headers: Headers = {}): NodeError {
  const detail = (typeof body === "string" ? body : JSON.stringify(body ?? null)).trim();
  return new NodeError(
    CODES[status] ?? (status >= 500 ? "OPERATION_FAILED" : "VALIDATION_ERROR"),
    `${service} answered ${status}${detail ? `: ${detail}` : "."}`,
    { retryAfter: readRetryAfter(headers) },
  );
}
