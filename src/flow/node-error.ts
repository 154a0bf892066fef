const RETRIED = ["OPERATION_FAILED", "CONNECTION_FAILED", "TIMEOUT", "RATE_LIMITED"] as const;
const FINAL = [
  "MISSING_CONFIG",
  "INVALID_CONFIG",
  "VALIDATION_ERROR",
  "PERMISSION_DENIED",
  "NOT_FOUND",
  "INTERNAL_ERROR",
] as const;

export const ERROR_CODES = [...RETRIED, ...FINAL] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

export interface StepError {
  code: ErrorCode;
  message: string;
}

/** What an executor throws. The code decides whether the step is tried again. */
export class NodeError extends Error {
  override readonly name = "NodeError";
  /**
   * No retry comes sooner than this many seconds, or this time. With `RATE_LIMITED`, the step waits for it without using
   * up an attempt.
   */
  readonly retryAfter?: number | Date;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { retryAfter?: number | Date },
  ) {
    super(message);
    this.retryAfter = options?.retryAfter;
  }
}

export const MAX_RETRY_SECONDS = 86_400;

/** The time that a `retryAfter` means: at least a second from now, and at most a day. */
export function retryTime(retryAfter: number | string | Date, now: Date): Date {
  const ms = typeof retryAfter === "number" ? retryAfter * 1_000 : new Date(retryAfter).getTime() - now.getTime();
  return new Date(now.getTime() + Math.min(Math.max(Math.ceil(ms), 1_000), MAX_RETRY_SECONDS * 1_000));
}

/** An error's `retryAfter` as JSON, if it has a valid one. */
export function retryAfterOf(thrown: unknown): number | string | undefined {
  const given = thrown instanceof Error && "retryAfter" in thrown ? thrown.retryAfter : undefined;
  if (given instanceof Date) return Number.isNaN(given.getTime()) ? undefined : given.toISOString();
  return typeof given === "number" && Number.isFinite(given) ? given : undefined;
}

export function isRetried(code: ErrorCode): boolean {
  return RETRIED.some((retried) => retried === code);
}

const MAX_MESSAGE_LENGTH = 1_000;

/** Reads `code` and does not test for `NodeError`, because an extension may bundle its own copy of the SDK. */
export function toStepError(thrown: unknown, otherwise: ErrorCode, redact = (text: string) => text): StepError {
  const given = thrown instanceof Error && "code" in thrown ? thrown.code : undefined;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return {
    code: ERROR_CODES.find((code) => code === given) ?? otherwise,
    message: redact(message).slice(0, MAX_MESSAGE_LENGTH),
  };
}
