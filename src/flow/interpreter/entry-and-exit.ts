import { hashToFraction } from "../hash-bucketing";
import { outdatedNews } from "../orders/outdated-news";
import { evaluateRule } from "../rules/evaluate-rule";
import type { Program } from "./program";
import type { RunContext, RunState } from "./run-state";

export function describeStart({ order, event, reason }: RunState["trigger"]): string {
  if (order) return `Started by order ${order.id}.`;
  return event ? `Started by “${event.name}”.` : (reason ?? "Started.");
}

/** If the contact is in the flow's holdout group, returns the reason for ending the run at its trigger. */
export function holdoutReason(
  { holdoutPercent }: Program,
  { flowId }: RunState,
  { contact }: RunContext,
): string | undefined {
  if (!holdoutPercent || !contact || hashToFraction(`holdout ${flowId} ${contact.id}`) * 100 >= holdoutPercent)
    return undefined;
  return `In the holdout group of ${holdoutPercent}%, who get nothing from this flow.`;
}

/** If the flow's exit rule matches, or its news of a product no longer holds, returns the reason for ending the run before its next message. */
export function exitRuleReason(
  { exitRule }: Program,
  { trigger, context }: RunState,
  runContext: RunContext,
): string | undefined {
  const outdated = outdatedNews(trigger);
  if (outdated) return `Left the flow before this message, because ${outdated}.`;
  const verdict = exitRule && evaluateRule(exitRule, { ...runContext, trigger, entered: context.entered });
  return verdict?.matches ? `Left the flow before this message, because ${verdict.reason}.` : undefined;
}
