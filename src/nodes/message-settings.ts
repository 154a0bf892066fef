import { z } from "zod";
import { describeQueued, type MessageIntent } from "@/flow/intents";
import type { NodeResult } from "@/flow/node-type";

/** The settings that every message shares. */
export const consentFields = {
  transactional: z.boolean().default(false).meta({
    title: "Transactional",
    description:
      "For receipts and the like, never for marketing. It goes even to people who have unsubscribed, at any hour and past any cap.",
  }),
  topicId: z
    .string()
    .optional()
    .meta({
      title: "Topic",
      description: "People who have declined this topic do not get it.",
      widget: "topic",
      showWhen: { transactional: false },
    }),
};

export const newCodeField = z.boolean().optional().meta({
  title: "New coupon code",
  description:
    "If this message has a coupon, it gives a new code. Otherwise it repeats one that this run has sent, and is skipped if that has been used.",
});

export function queued(message: MessageIntent): NodeResult {
  message.writtenAtSending = true;
  return { intents: [message], reason: describeQueued(message) };
}
