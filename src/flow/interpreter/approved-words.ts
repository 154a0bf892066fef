import { describeQueued, type MessageIntent } from "../intents";
import type { Outcome } from "./run-state";

export type Words = Pick<MessageIntent, "channel" | "subject" | "html" | "text" | "secret">;

/** What a manager saw or wrote, by node id, for each of that node's messages in order. Null where none was fixed. */
export type ApprovedWords = Record<string, (Words | null)[]>;

/** Only the words are replaced: the address, and whether there is one, are the node's to say when the run gets there. */
export function withApprovedWords(outcome: Outcome, approved: (Words | null)[]): Outcome {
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
