import type { EntryRefusal } from "@/flow/interpreter/check-entry";
import { Prisma } from "@/server/platform/db";

// Codes are part of the API: add to them, and never rename one.

export const REFUSAL_REASONS: Record<EntryRefusal["code"], string> = {
  audience: "Not in the audience",
  reentry: "Could not enter again",
  "old-event": "The event was too old",
  paused: "The flow was paused",
  loop: "Flows started each other too often",
  error: "The audience could not be checked",
};

/** Codes that are derived on request. They are not stored, so they have no totals. */
export type DerivedCode = "no-event" | "not-live" | "imported" | "removed" | "not-due" | "not-selected" | "not-started";

export const RUN_REASONS = {
  completed: "Reached the end",
  waiting: "Waiting",
  "awaiting-approval": "Waiting for approval",
  holdout: "In the holdout group",
  exit: "Met the exit condition",
  ended: "Ended by a refund, a cancellation or a reorder",
  cancelled: "Cancelled",
  "step-failed": "A step failed",
};
export type RunCode = keyof typeof RUN_REASONS;

/** SQL expression: the reason code of the run `r`. The `runReasons` tally in the migrations must give the same codes. */
export const RUN_CODE = Prisma.sql`CASE
  WHEN r."heldOut" THEN 'holdout'
  WHEN r.status = 'exited' THEN CASE WHEN r."endReason" IS NOT NULL OR EXISTS (
    SELECT FROM steps WHERE "runId" = r.id AND exit IS NULL AND (reason LIKE 'Order % refunded.' OR reason LIKE 'No reminder is needed: %')
  ) THEN 'ended' ELSE 'exit' END
  WHEN r.status = 'failed' THEN 'step-failed'
  WHEN r.status IN ('completed', 'cancelled') THEN r.status::text
  WHEN r."waitingFor" = 'approval' THEN 'awaiting-approval'
  ELSE 'waiting' END`;
