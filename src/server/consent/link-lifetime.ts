import { UNIT_MS } from "@/flow/time";

export const LINK_HOURS = 48;

/** A sign-up made at this moment, or earlier, can no longer be confirmed. */
export function expiredBefore(now: Date): Date {
  return new Date(now.getTime() - LINK_HOURS * UNIT_MS.hours);
}
