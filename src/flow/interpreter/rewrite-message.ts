import { createSecretTracker, type SecretTracker } from "../encryption/secret-tracker";
import type { ContactFacts } from "../facts";
import { changedContact, type MessageIntent } from "../intents";
import type { JsonObject } from "../json";
import { NodeError } from "../node-error";
import { withRenderBudget } from "../text/render-budget";
import type { Program } from "./program";
import type { RunContext, RunState } from "./run-state";
import { implementationOf, stepContext } from "./step-context";

/** Where in a run a message was decided, and the run's variables at that step. */
export interface MessageOrigin {
  nodeId: string;
  variables: JsonObject;
  /** The message has held an encrypted value before, so it stays sealed. */
  wasSecret?: boolean;
}

/**
 * A run as it was at an earlier step, with the contact as they are now. The run's own later changes to the contact are
 * undone, so that a flow can send a code and then clear it.
 */
export function rewindTo(
  { nodeId, variables, wasSecret }: MessageOrigin,
  run: RunState,
  present: RunContext,
): { run: RunState; runContext: RunContext; tracker: SecretTracker | undefined } {
  const { trail } = run.context;
  const found = trail.findIndex((step) => step.nodeId === nodeId);
  const position = found === -1 ? trail.length : found;
  const contact = trail
    .slice(position)
    .flatMap(({ undo = [] }) => undo)
    .reduceRight<ContactFacts | null>((later, undo) => later && changedContact(later, undo), present.contact);
  const context = { ...run.context, trail: trail.slice(0, position), variables, wait: undefined, failures: 0 };
  const rewound = { ...run, nodeId, context, signal: undefined };
  const tracker = createSecretTracker(present, rewound);
  if (tracker && wasSecret) tracker.touched = true;
  return { run: rewound, runContext: contact === present.contact ? present : { ...present, contact }, tracker };
}

/** Has a send step write its message again, from the present templates and contact. Throws if it no longer can. */
export function rewriteMessage(
  program: Program,
  { run, runContext, tracker }: ReturnType<typeof rewindTo>,
): MessageIntent {
  const at = program.nodes.get(run.nodeId);
  if (!at) throw new NodeError("NOT_FOUND", "Its step is not in the flow.");
  const context = stepContext(at, run, runContext, tracker);
  const { intents = [] } = withRenderBudget(() => implementationOf(at).type.decide?.(context)) ?? {};
  const [intent] = tracker ? tracker.markIntents({ intents }, runContext) : intents;
  if (intent?.kind !== "message") throw new NodeError("INTERNAL_ERROR", "Its step made no message.");
  return intent;
}
