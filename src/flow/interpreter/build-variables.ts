import type { RunTrigger } from "../facts";
import type { JsonObject } from "../json";
import { matchedIn } from "../orders/matched-items";
import type { RunContext, RunMemory, StepOutput } from "./run-state";

/** The trigger node's output. For a purchase, `items` and `total` come from the order and override the event's. */
export function triggerOutput({ event, order, data }: RunTrigger): JsonObject {
  return { ...event?.properties, ...(order && { items: order.items, total: order.total }), ...data };
}

export function applyOutput(input: JsonObject, { data, replaces }: StepOutput): JsonObject {
  if (replaces) return data ?? {};
  return data ? { ...input, ...data } : input;
}

let latest = { time: NaN, text: "" };

/** `toISOString` is slow, and the steps of a pass all ask for the same moment. */
function isoTime(moment: Date): string {
  if (moment.getTime() !== latest.time) latest = { time: moment.getTime(), text: moment.toISOString() };
  return latest.text;
}

export interface RunVariables extends JsonObject {
  trigger: JsonObject;
  input: JsonObject;
  nodes: Record<string, JsonObject>;
}

/**
 * Builds the variables that settings and templates can read. The input's fields are also top-level variables. They can
 * shadow `customer`, `content`, `matched` and `product`, but no other built-in variable.
 */
export function buildVariables(
  trigger: RunTrigger,
  context: RunMemory,
  runContext: Pick<RunContext, "contact" | "tenant" | "now" | "content">,
): RunVariables {
  const first = triggerOutput(trigger);
  let input = first;
  const nodes = Object.fromEntries(context.trail.map((step) => [step.nodeId, (input = applyOutput(input, step))]));
  const matched = matchedIn({ trigger, context });
  // Keys that follow a spread in a literal are far slower to add than by assignment.
  const variables: JsonObject = {
    customer: runContext.contact,
    content: runContext.content,
    ...(matched && { matched }),
    ...(trigger.product && { product: trigger.product }),
    ...input,
  };
  if (runContext.contact) variables.contact = runContext.contact;
  if (trigger.order) variables.order = trigger.order;
  if (trigger.event) variables.event = trigger.event;
  variables.tenant = runContext.tenant;
  variables.now = isoTime(runContext.now);
  variables.trigger = first;
  variables.input = input;
  variables.nodes = nodes;
  variables.variables = context.variables;
  return variables as RunVariables;
}
