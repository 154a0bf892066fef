import { type ApprovedMessage, describeQueued } from "../intents";
import type { RunMemory, StepOutcome } from "./run-state";

/** Replaces only the subject and body. The node still decides the recipient, if any, when the run reaches it. */
function withApprovedContent(outcome: StepOutcome, approved: (ApprovedMessage | null)[]): StepOutcome {
  let { reason } = outcome;
  let position = 0;
  const intents = outcome.intents?.map((intent) => {
    const content = intent.kind === "message" && approved[position++];
    if (!content || content.channel !== intent.channel) return intent;
    const message = { ...intent, ...content, heldBecause: undefined, holdReason: undefined, writtenAtSending: false };
    reason = describeQueued(message);
    return message;
  });
  return { ...outcome, intents, reason };
}

export function approvedContentAt(
  { approvedWords }: RunMemory,
  nodeId: string,
): (ApprovedMessage | null)[] | undefined {
  return approvedWords && Object.hasOwn(approvedWords, nodeId) ? approvedWords[nodeId] : undefined;
}

/** Applies a node's approved content to its outcome, and removes that content from the run's stored context. */
export function consumeApprovedContent(context: RunMemory, nodeId: string, outcome: StepOutcome): StepOutcome {
  const content = approvedContentAt(context, nodeId);
  if (!content) return outcome;
  const rest = Object.entries(context.approvedWords ?? {}).filter(([id]) => id !== nodeId);
  context.approvedWords = rest.length ? Object.fromEntries(rest) : undefined;
  return withApprovedContent(outcome, content);
}
