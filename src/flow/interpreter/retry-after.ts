import { isRetried, MAX_RETRY_SECONDS, retryTime, type StepError } from "../node-error";
import type { ProgramNode } from "./program";

export interface Failure {
  error: StepError;
  /** When the service asked to be called again: in seconds, or as a timestamp. */
  retryAfter?: number | string;
}

interface Retry {
  until: string;
  reason: string;
}

/** A step that is refused again and again waits at least this share of its wait so far, which bounds its tries. */
const BACK_OFF_SHARE = 0.1;

/** When a step that met a rate limit has its turn. Undefined if this counts as a failed attempt, as a day's wait does. */
export function waitForTurn(
  at: ProgramNode | undefined,
  { error, retryAfter }: Failure,
  limitedSince: string,
  now: Date,
): Retry | undefined {
  if (error.code !== "RATE_LIMITED" || retryAfter === undefined) return undefined;
  const waitedMs = now.getTime() - Date.parse(limitedSince);
  if (!at?.implementation?.type.capabilities.rerun || waitedMs >= MAX_RETRY_SECONDS * 1_000) return undefined;
  const until = Math.max(retryTime(retryAfter, now).getTime(), now.getTime() + waitedMs * BACK_OFF_SHARE);
  return { until: new Date(until).toISOString(), reason: `Waiting for its turn: ${error.message}` };
}

/** When to retry the node after this failed attempt. Undefined if it is not retried. */
export function retryAfter(
  at: ProgramNode | undefined,
  { error, retryAfter: asked }: Failure,
  attempt: number,
  now: Date,
): Retry | undefined {
  const type = at?.implementation?.type;
  const policy = { attempts: 1, intervalSeconds: 0, backoff: "fixed", ...type?.retry, ...at?.node.retry };
  if (!isRetried(error.code) || !type?.capabilities.rerun || attempt >= policy.attempts) return undefined;
  const seconds = policy.intervalSeconds * (policy.backoff === "exponential" ? 2 ** (attempt - 1) : 1);
  const byPolicy = now.getTime() + Math.min(seconds, MAX_RETRY_SECONDS) * 1_000;
  return {
    until: new Date(Math.max(byPolicy, asked === undefined ? 0 : retryTime(asked, now).getTime())).toISOString(),
    reason: `Attempt ${attempt} of ${policy.attempts} failed: ${error.message}`,
  };
}
