import { isTRPCClientError } from "@trpc/client";
import type { AppRouter } from "@/server/api/router";

/** What the API said about an error. Undefined when there was no answer. */
export function errorData(error: unknown) {
  return (isTRPCClientError<AppRouter>(error) && error.data) || undefined;
}

/** True when asking again would get the same answer. */
export function isRefusal(error: unknown): boolean {
  return (errorData(error)?.httpStatus ?? 500) < 500;
}

export function errorMessage(error: unknown): string {
  if (error instanceof Error && errorData(error)) return error.message;
  return "Millrace did not answer. Check your connection and try again.";
}
