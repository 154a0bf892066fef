import { UNIT_MS } from "@/flow/time";
import type { TenantScope } from "@/server/platform/db";
import type { MessageReason, SkipReason } from "../reasons/message-reason";
import { resumedAt } from "./backlog-hold";
import type { Batch } from "./batches";
import { applyQuietHours } from "./pacing";
import { findReasonsToSkip } from "./reason-to-skip";
import type { DueMessage } from "./send-queue";

export type RetriedMessage = Omit<DueMessage, "flowId" | "channel">;

/** Finds the messages whose contacts have met their flow's exit condition. */
export type FindExits = (scope: TenantScope, messages: RetriedMessage[]) => Promise<(readonly [string, SkipReason])[]>;

interface RetryDecision {
  skips: Map<string, SkipReason>;
  /** A batch's bytes are fixed, so if one message must wait, they all do. */
  wait?: { until: Date; reason: MessageReason };
}

const RECHECK_MS = 5 * UNIT_MS.minutes;

/** The checks that a batch passes before it is tried again. The cap and the monthly limit have counted it already. */
export async function checkRetry(
  scope: TenantScope,
  batch: Batch,
  messages: RetriedMessage[],
  findExits: FindExits,
): Promise<RetryDecision> {
  const { tx, tenant, now } = scope;
  const skips = await findReasonsToSkip(scope, batch, messages);
  const remaining = (): RetriedMessage[] => messages.filter(({ id }) => !skips.has(id));
  for (const [id, reason] of await findExits(scope, remaining())) skips.set(id, reason);

  const until = new Date(now.getTime() + RECHECK_MS);
  let wait: RetryDecision["wait"];
  const brakes = await tx.brake.findMany({
    where: {
      flowId: batch.flowId,
      trippedAt: { gte: batch.createdAt },
      OR: [{ outcome: null }, { outcome: "discarded" }],
    },
  });
  for (const { cause, outcome, decidedBy } of brakes)
    for (const { id } of remaining().filter(({ transactional }) => cause === "volume" || !transactional))
      if (outcome) skips.set(id, { code: "discarded", by: decidedBy ?? "" });
      else wait = { until, reason: { code: "brake" } };
  if (tenant.backlog && resumedAt(tenant.backlog) > batch.createdAt) wait = { until, reason: { code: "resumed" } };

  for (const { dueAt, reason } of await applyQuietHours(scope, remaining()))
    if (!wait || dueAt > wait.until) wait = { until: dueAt, reason };
  return { skips, wait };
}
