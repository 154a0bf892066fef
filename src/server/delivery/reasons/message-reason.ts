import { pluralise } from "@/flow/format-text";
import { describeStopReason, type StopReason } from "@/flow/stop-reason";

/** What the checks just before sending can find. */
export type SkipReason = (
  | { code: "suppressed"; cause: string }
  | { code: "erased" }
  | { code: "unsubscribed" }
  | { code: "address-unsubscribed" }
  | { code: "complained" }
  | { code: "not-subscribed" }
  | { code: "topic-declined"; topic: string }
  | { code: "flow-archived" }
  | { code: "run-ended"; endReason: string }
  | { code: "exit-rule"; verdict: string }
  | { code: "discarded"; by: string }
) & { afterOpenAttempt?: boolean };

interface Cap {
  count: number;
  days: number;
}

/**
 * Why a message has its status. Codes and the names of values are stored, so changing one needs a migration. `detail`
 * is a whole sentence from a provider or an error.
 */
export type MessageReason =
  | StopReason
  | SkipReason
  | { code: "render-failed"; detail: string }
  | { code: "duplicate" }
  | { code: "quiet-hours"; until: string; zone: string }
  | ({ code: "cap-postponed" } & Cap)
  | ({ code: "cap-reached" } & Cap)
  | { code: "resumed" }
  | { code: "limit" }
  | { code: "brake" }
  | { code: "coupon"; key: string }
  | { code: "coupon-redeemed"; key: string }
  | { code: "marked-sent"; by: string }
  | { code: "undecryptable"; detail: string }
  | { code: "unprepared"; detail: string }
  | { code: "provider-unavailable"; detail: string }
  | { code: "over-quota"; detail: string }
  | { code: "provider-error"; detail: string }
  | { code: "will-retry"; detail: string }
  | { code: "out-of-attempts"; detail: string; attempts: number }
  | { code: "denied-after-attempt"; detail: string }
  | { code: "attempt-conflict" }
  | { code: "attempt-unrepeatable" }
  | { code: "account-changed" }
  | { code: "undelivered"; detail: string };

export type ReasonCode = MessageReason["code"];

const SUPPRESSIONS: Record<string, string> = {
  bounce: "The address has bounced, and is suppressed.",
  complaint: "They reported a message as spam, and are suppressed.",
  stop: "They replied STOP, and are suppressed.",
};

export function describeCap({ count, days }: Cap): string {
  return `the cap of ${pluralise(count, "message")} in ${pluralise(days, "day")}`;
}

export function describeReason(reason: MessageReason): string {
  if ("afterOpenAttempt" in reason && reason.afterOpenAttempt)
    return `${describeReason({ ...reason, afterOpenAttempt: false })} An earlier attempt, made before that, may have gone through.`;
  switch (reason.code) {
    case "suppressed":
      return SUPPRESSIONS[reason.cause] ?? "The address is suppressed.";
    case "erased":
      return "The address belongs to someone whose data was erased, and stays suppressed.";
    case "unsubscribed":
      return "The contact has unsubscribed.";
    case "address-unsubscribed":
      return "Someone has unsubscribed at this address, and nobody has subscribed at it since.";
    case "complained":
      return "They reported a message as spam at an earlier address.";
    case "duplicate":
      return "It is meant once, and this address or person already gets it as another contact.";
    case "not-subscribed":
      return "The contact has not subscribed.";
    case "topic-declined":
      return `The contact has declined ${reason.topic}.`;
    case "flow-archived":
      return "The flow was archived.";
    case "run-ended":
      return reason.endReason;
    case "exit-rule":
      return `By the time it could go, ${reason.verdict}.`;
    case "quiet-hours":
      return `Postponed by quiet hours until ${reason.until} (${reason.zone}).`;
    case "cap-postponed":
      return `Postponed by ${describeCap(reason)}.`;
    case "cap-reached":
      return `They had reached ${describeCap(reason)}.`;
    case "resumed":
      return "It comes from what built up while the tenant was suspended, and waits to be released or discarded.";
    case "limit":
      return "The month’s limit of messages is reached. It goes on when the limit is raised or the month turns.";
    case "brake":
      return "The brake has stopped its flow, and it waits to be released or discarded.";
    case "coupon":
      return `The coupon “${reason.key}” has no code for it. It goes on when there is one.`;
    case "coupon-redeemed":
      return `It would repeat their code from the coupon “${reason.key}”, which has been used.`;
    case "discarded":
      return `Discarded by ${reason.by}.`;
    case "marked-sent":
      return `Marked as sent by ${reason.by}.`;
    case "render-failed":
    case "undecryptable":
    case "provider-unavailable":
    case "over-quota":
    case "provider-error":
    case "undelivered":
      return reason.detail;
    case "unprepared":
      return `It could not be made ready to send. ${reason.detail}`;
    case "will-retry":
      return `${reason.detail} It will be tried again.`;
    case "out-of-attempts":
      return `${reason.detail} It was tried ${reason.attempts} times.`;
    case "denied-after-attempt":
      return `An earlier attempt may have gone through. Then: ${reason.detail}`;
    case "attempt-conflict":
      return "The provider has seen an earlier attempt, but does not say whether it sent it.";
    case "attempt-unrepeatable":
      return "An attempt may have gone through, and it was one that cannot be repeated safely.";
    case "account-changed":
      return "An attempt may have gone through, and it was made through a provider account or sender that is no longer in use.";
    default:
      return describeStopReason(reason);
  }
}
