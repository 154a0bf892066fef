import type { Message } from "@/server/platform/db";
import type { DatePhraser } from "./date-phraser";
import type { MessageCode } from "./public-message-codes";

export type CodedMessage = Pick<
  Message,
  "id" | "runId" | "nodeId" | "channel" | "subject" | "status" | "reason" | "sentAt"
> & { dueAt: Date | null; code: MessageCode; postponedBy: string | null };

const OUTCOME_PHRASES = {
  sent: "was sent",
  queued: "has not gone yet",
  held: "is held",
  skipped: "was not sent",
  failed: "could not be sent",
  unknown: "may or may not have been sent",
};

/** Describes what happened to a message. `named` adds its subject, for a run with several messages. */
export function describeMessageOutcome(message: CodedMessage, dates: DatePhraser, named: boolean): string {
  const { channel, subject, status, code, reason, postponedBy, dueAt, sentAt } = message;
  const it = `The ${channel === "sms" ? "text" : "email"}${named && subject ? ` “${subject}”` : ""}`;
  const because = reason ? ` ${reason}` : "";

  if (status === "sent" && sentAt) {
    const when = dates.at(sentAt);
    if (code === "bounced") return `${it} was sent ${when}, but was not delivered.${because}`;
    return postponedBy
      ? `${it} was postponed by ${postponedBy} and sent ${when}.`
      : `${it} was sent ${when}.${because}`;
  }
  if (status === "queued" && dueAt && postponedBy) return `${it} is postponed by ${postponedBy} ${dates.until(dueAt)}.`;
  return `${it} ${OUTCOME_PHRASES[status]}.${because}`;
}
