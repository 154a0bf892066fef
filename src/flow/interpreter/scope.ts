import type { RunTrigger } from "../facts";
import type { JsonObject } from "../json";
import { matchedIn } from "../orders/matched-items";
import type { Output, RunContext, World } from "./run-state";

/** A purchase gives its event's properties, with `items` and `total` as the order has them. */
export function triggerOutput({ event, order, data }: RunTrigger): JsonObject {
  return { ...event?.properties, ...(order && { items: order.items, total: order.total }), ...data };
}

export function applyOutput(input: JsonObject, { data, replaces }: Output): JsonObject {
  if (replaces) return data ?? {};
  return data ? { ...input, ...data } : input;
}

export interface Scope extends JsonObject {
  trigger: JsonObject;
  input: JsonObject;
  nodes: Record<string, JsonObject>;
}

/** The names that settings and templates can read. The input's fields never hide the fixed names, bar `customer`, `content` and `matched`. */
export function buildScope(
  trigger: RunTrigger,
  context: RunContext,
  world: Pick<World, "contact" | "tenant" | "now" | "content">,
): Scope {
  const first = triggerOutput(trigger);
  let input = first;
  const nodes = Object.fromEntries(context.trail.map((step) => [step.nodeId, (input = applyOutput(input, step))]));
  const matched = matchedIn({ trigger, context });
  return {
    customer: world.contact,
    content: world.content,
    ...(matched && { matched }),
    ...input,
    ...(world.contact && { contact: world.contact }),
    ...(trigger.order && { order: trigger.order }),
    ...(trigger.event && { event: trigger.event }),
    tenant: world.tenant,
    now: world.now.toISOString(),
    trigger: first,
    input,
    nodes,
    variables: context.variables,
  };
}
