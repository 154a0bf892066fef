import type { Issue } from "@/flow/validation/inspect-flow";

/** A request that cannot be met, with words that are safe to show to whoever made it. */
export class Refusal extends Error {
  constructor(
    readonly code:
      | "BAD_REQUEST"
      | "UNAUTHORIZED"
      | "FORBIDDEN"
      | "NOT_FOUND"
      | "CONFLICT"
      | "PAYLOAD_TOO_LARGE"
      | "TOO_MANY_REQUESTS",
    message: string,
    readonly issues?: Issue[],
  ) {
    super(message);
  }
}

/** Row security makes another tenant's record look just like a missing one. */
export function found<T>(record: T | null | undefined, what: string): T {
  if (record === null || record === undefined) throw new Refusal("NOT_FOUND", `There is no such ${what}.`);
  return record;
}

/** Refuses one value of the input, so that a form can show the reason beside it. */
export function refuseAt(path: string[], message: string): never {
  throw new Refusal("BAD_REQUEST", message, [{ path, message }]);
}
