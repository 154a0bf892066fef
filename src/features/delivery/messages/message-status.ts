import type { StatusStyle } from "@/components/badge";
import type { Outputs } from "@/features/platform/api/trpc";
import { capitalise } from "@/flow/format-text";

export type Message = Outputs["messages"]["get"];

export const MESSAGE_STATUSES: Record<Message["status"], StatusStyle & { sentence: string }> = {
  sent: { label: "Sent", tone: "green", sentence: "The message was sent" },
  queued: { label: "Queued", tone: "blue", sentence: "The message is waiting to be sent" },
  held: { label: "Held", tone: "amber", sentence: "The message is being held" },
  skipped: { label: "Skipped", tone: "slate", sentence: "The message was not sent" },
  failed: { label: "Failed", tone: "rose", sentence: "The message could not be sent" },
  unknown: { label: "Unconfirmed", tone: "violet", sentence: "The message may or may not have been sent" },
};

type Listed = Outputs["messages"]["list"]["items"][number];

export const titleOf = ({ channel, subject }: Listed): string =>
  subject || (channel === "sms" ? "Text message" : "No subject");

/** The flow's name. A message with no run stores its purpose, such as `test`, in `nodeId` instead. */
export const originOf = ({ runId, flowName, nodeId }: Listed): string =>
  runId ? flowName : `${capitalise(nodeId)} email`;

/** The status badge. A sent message shows its most significant later event, e.g. a bounce rather than an open. */
export function messageStatusStyle(message: Listed): StatusStyle {
  if (message.status !== "sent") return MESSAGE_STATUSES[message.status];
  if (message.complainedAt) return { label: "Marked as spam", tone: "rose" };
  if (message.bouncedAt) return { label: "Bounced", tone: "rose" };
  if (message.unsubscribedAt) return { label: "Unsubscribed", tone: "amber" };
  if (message.clickedAt) return { label: "Clicked", tone: "teal" };
  if (message.openedAt) return { label: "Opened", tone: "teal" };
  return message.deliveredAt && message.provider !== "mailbox"
    ? { label: "Delivered", tone: "green" }
    : MESSAGE_STATUSES.sent;
}
