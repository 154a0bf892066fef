import { describeQueued, type MessageIntent } from "../intents";
import type { Outcome, RunContext } from "./run-state";

export type Words = Pick<MessageIntent, "channel" | "subject" | "html" | "text" | "secret">;

/** What a manager saw or wrote, by node id, for each of that node's messages in order. Null where none was fixed. */
export type ApprovedWords = Record<string, (Words | null)[]>;

/** Only the words are replaced: the address, and whether there is one, are the node's to say when the run gets there. */
function withApprovedWords(outcome: Outcome, approved: (Words | null)[]): Outcome {
  let { reason } = outcome;
  let position = 0;
  const intents = outcome.intents?.map((intent) => {
    const words = intent.kind === "message" && approved[position++];
    if (!words || words.channel !== intent.channel) return intent;
    const message = { ...intent, ...words, heldBecause: undefined };
    reason = describeQueued(message);
    return message;
  });
  return { ...outcome, intents, reason };
}

export function approvedWordsAt({ approvedWords }: RunContext, nodeId: string): (Words | null)[] | undefined {
  return approvedWords && Object.hasOwn(approvedWords, nodeId) ? approvedWords[nodeId] : undefined;
}

/** Puts a node's approved words in its outcome, and takes them out of the context. */
export function spendApprovedWords(context: RunContext, nodeId: string, outcome: Outcome): Outcome {
  const words = approvedWordsAt(context, nodeId);
  if (!words) return outcome;
  const rest = Object.entries(context.approvedWords ?? {}).filter(([id]) => id !== nodeId);
  context.approvedWords = rest.length ? Object.fromEntries(rest) : undefined;
  return withApprovedWords(outcome, words);
}
