import { quoteValue } from "@/flow/format-text";
import { isBlank, readTags, readYesOrNo } from "../cell-values";
import type { ImportColumn, ImportPlan } from "../import-plan";
import { type FileRow, RowProblem } from "../import-state";
import { answerTo, CONSENT_CHOICES, FILE_NAME_CHOICES, FILE_NAME_KEY, valueKey } from "../questions/answers";
import { dateClue, isDate, readDateTime } from "../read-date";
import { CONSENT_TARGETS } from "../targets";
import { channelsIn, type ConsentMeaning, consentWord, isRefusal, plainConsentWord } from "./consent-words";

type Consent = "subscribed" | "never-subscribed" | "unsubscribed";

export interface RowConsent {
  email?: Consent;
  /** When, if the row says. */
  at?: Date;
  sms?: Consent;
  suppression?: "bounce" | "complaint";
}

/** The kind of opt-out that a header or a reason names. */
function causeIn(text: string): ConsentMeaning | undefined {
  if (/bounce|clean|invalid|undeliver/i.test(text)) return "bounce";
  return /spam|complain|abuse|junk/i.test(text) ? "complaint" : undefined;
}

function inConsentColumn({ name, target }: ImportColumn, text: string): ConsentMeaning | undefined {
  const isYes = readYesOrNo(text) ?? (target === "consent" ? channelsIn(text)?.includes("email") : undefined);
  if (isYes === undefined)
    return consentWord(text) ?? (/subscribed|optin/.test(name) && isDate(text) ? "subscribed" : undefined);
  // HubSpot's marketing contacts are those that it bills for, whether or not they agreed.
  if (isYes) return /marketingcontact|marketable/.test(name) ? "nothing" : "subscribed";
  // Tools that have only "Subscribed: no" write it for those who left.
  return name.includes("subscribed") && !channelsIn(text) ? "unsubscribed" : "never-subscribed";
}

function inOptOutColumn({ name, target }: ImportColumn, text: string): ConsentMeaning | undefined {
  const isYes =
    readYesOrNo(text) ??
    channelsIn(text)?.includes(target === "smsOptOut" ? "sms" : "email") ??
    (isDate(text) || /^[1-9]\d*$/.test(text) || undefined);
  if (isYes !== undefined) return isYes ? (causeIn(name) ?? "unsubscribed") : "nothing";
  const meaning = plainConsentWord(text);
  return meaning === "subscribed" ? "nothing" : meaning;
}

function inSuppressionColumn({ name }: ImportColumn, text: string): ConsentMeaning {
  if (readYesOrNo(text) === false || /^(\[\]|\{\}|not.?suppressed)$/i.test(text)) return "nothing";
  if (name.includes("bounce") && /^soft/i.test(text)) return "nothing";
  if (plainConsentWord(text) === "never-subscribed") return "never-subscribed";
  // Someone's own words for why they left, such as "too much spam", are no complaint to their mail provider.
  return (
    causeIn(name) ?? (name.includes("suppress") || consentWord(text) ? causeIn(text) : undefined) ?? "unsubscribed"
  );
}

/** What a cell says about consent, or undefined if it is not understood. */
export function consentIn(column: ImportColumn, text: string): ConsentMeaning | undefined {
  const { target, header } = column;
  if (!CONSENT_TARGETS.includes(target)) return "nothing";
  // Brevo lists the channels that someone is subscribed to, and writes nothing for none.
  if (text === "" && target === "consent" && /^_subscribed$/i.test(header)) return "never-subscribed";
  if (target === "consent" && /^none$/i.test(text)) return "never-subscribed";
  if (isBlank(text)) return "nothing";
  if (target === "consent" || target === "smsConsent") return inConsentColumn(column, text);
  if (target === "optOut" || target === "smsOptOut") return inOptOutColumn(column, text);
  return inSuppressionColumn(column, text);
}

/** Tags such as "Unsubscribed", which may or may not be how the file marks an opt-out. */
export const doubtfulTags = (text: string): string[] =>
  readTags(text).filter((tag) => isRefusal(plainConsentWord(tag)));

/** The latest date under this target. One that could be read two ways, or lies ahead, is left out. */
function dateUnder(plan: ImportPlan, { cells }: FileRow, target: "consentAt" | "suppression"): Date | undefined {
  const { columns, now, tenant } = plan;
  const times = columns.flatMap((column) => {
    const text = column.target === target && cells[column.index];
    const clue = text ? dateClue(text) : undefined;
    if (!text || clue === "openDate") return [];
    const date = readDateTime(text, { order: clue, now, timezone: tenant.timezone });
    return date && date <= now ? date.getTime() : [];
  });
  return times.length > 0 ? new Date(Math.max(...times)) : undefined;
}

/** Any refusal wins. */
function strictest(meanings: Set<ConsentMeaning>): Consent | undefined {
  if (meanings.has("bounce") || meanings.has("complaint")) return "unsubscribed";
  return (["unsubscribed", "never-subscribed", "subscribed"] as const).find((consent) => meanings.has(consent));
}

export function readConsent(plan: ImportPlan, row: FileRow): RowConsent | RowProblem {
  const { columns, options } = plan;
  const [email, sms] = [new Set<ConsentMeaning>(), new Set<ConsentMeaning>()];
  const [joinedAt, leftAt] = [dateUnder(plan, row, "consentAt"), dateUnder(plan, row, "suppression")];
  let [hasOptInDate, hasLeft] = [false, false];
  for (const column of columns) {
    const { target, name, header, index } = column;
    const text = row.cells[index] ?? "";
    const answer = (value: string) => answerTo(options, valueKey(column, value), CONSENT_CHOICES);
    const meaning = consentIn(column, text) ?? answer(text);
    if (!meaning)
      return new RowProblem("A consent value is not understood", quoteValue(column.isEncrypted ? header : text));
    // Mailchimp's unsubscribed and cleaned exports differ from its subscribed export only by having these columns.
    if (name === "unsubtime" || name === "cleantime") email.add(causeIn(name) ?? "unsubscribed");
    else if (target === "suppression" && meaning === "unsubscribed" && isDate(text)) hasLeft = true;
    else (target.startsWith("sms") ? sms : email).add(meaning);
    if (target === "optOut" && channelsIn(text)?.includes("sms")) sms.add("unsubscribed");
    if (target === "tags") for (const tag of doubtfulTags(text)) email.add(answer(tag) ?? "nothing");
    // The time of a "consent" may be that of an opt-out.
    hasOptInDate ||= target === "consentAt" && !name.includes("consent") && !isBlank(text);
  }
  const hasComeBack = email.has("subscribed") && joinedAt && leftAt && joinedAt > leftAt;
  if (hasLeft && !hasComeBack) email.add("unsubscribed");
  email.add(answerTo(options, FILE_NAME_KEY, FILE_NAME_CHOICES) ?? "nothing");

  const fallback = email.has("unknown") ? undefined : (options.consent ?? (hasOptInDate ? "subscribed" : undefined));
  const consent = strictest(email) ?? fallback;
  // An opt-out from before the row's opt-in does not date its present refusal.
  const refusedAt = leftAt && joinedAt && joinedAt > leftAt ? undefined : leftAt;
  return {
    email: consent,
    at: consent === "subscribed" ? joinedAt : refusedAt,
    sms: strictest(sms),
    suppression: (["complaint", "bounce"] as const).find((cause) => email.has(cause)),
  };
}
