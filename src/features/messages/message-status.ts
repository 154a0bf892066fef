import type { StatusLook } from "@/components/badge";
import type { Outputs } from "@/features/api/trpc";

export type Message = Outputs["messages"]["get"];

export const MESSAGE_STATUSES: Record<Message["status"], StatusLook & { sentence: string }> = {
  sent: { label: "Sent", tone: "green", sentence: "The email was sent" },
  queued: { label: "Queued", tone: "blue", sentence: "The email is about to be sent" },
  held: { label: "Held", tone: "amber", sentence: "The email is being held" },
  skipped: { label: "Skipped", tone: "slate", sentence: "The email was not sent" },
  failed: { label: "Failed", tone: "rose", sentence: "The email could not be sent" },
  unknown: { label: "Unconfirmed", tone: "violet", sentence: "The email may or may not have been sent" },
};
