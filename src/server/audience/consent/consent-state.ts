import type { Consent, ConsentRecord } from "@/server/platform/db";

/**
 * - `never-subscribed`: a file says that they have not agreed. It is no refusal, so any later yes replaces it.
 * - `complained`: they reported a message as spam. `unblocked`: a member lifted the suppression that this caused.
 */
export const CONSENT_KINDS = ["subscribed", "unsubscribed", "never-subscribed", "complained", "unblocked"] as const;
export type ConsentKind = (typeof CONSENT_KINDS)[number];

export type Statement = Pick<ConsentRecord, "kind" | "explicit" | "source" | "at">;

export interface ConsentState {
  consent: Consent;
  /** The statement that it rests on. */
  since?: Statement;
}

const isNo = ({ kind }: Statement): boolean => kind === "unsubscribed";
const isDecisive = (one: Statement): boolean => isNo(one) || (one.kind === "subscribed" && one.explicit);
const isPassive = ({ kind }: Statement): boolean => kind === "subscribed" || kind === "never-subscribed";

/**
 * What one person's statements about a channel come to, given oldest first. The last opt-out or explicit yes decides.
 * A ticked box or a file's column counts only where there is neither. So the order of arrival does not matter.
 */
export function consentState(statements: Statement[]): ConsentState {
  const counted = statements.filter(statements.some(isDecisive) ? isDecisive : isPassive);
  const last = counted.at(-1);
  if (!last) return { consent: "unknown" };
  const agreeing = counted.slice(counted.findLastIndex(({ kind }) => kind !== last.kind) + 1);
  if (last.kind === "subscribed") return { consent: "subscribed", since: agreeing[0] };
  return { consent: "unsubscribed", since: agreeing.findLast(({ explicit }) => explicit) ?? agreeing[0] };
}
