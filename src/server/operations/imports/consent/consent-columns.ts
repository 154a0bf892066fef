import { toEmailAddress } from "@/flow/email-address";
import { isBlank, readYesOrNo } from "../cell-values";
import { isDate } from "../read-date";
import type { ColumnTarget } from "../targets";
import { toWord } from "../words";
import { consentWord, isRefusal, otherStatusWord, plainConsentWord } from "./consent-words";

// Tools name these columns in endless ways, from a few words. A header is known if, without the words that only say
// "email marketing", it is one of those below. One that merely contains such a word is `unsure`, and is asked about.

const FILLER = /^(is|has)|marketing|(email|newsletter)(s(?!ub|up|ta|pam))?|campaigns?$|(status|state|flag)$/g;
const SMS = /sms|textmessages?/g;
const YES = "consent(ed)?|accepts?|subscribed(to)?|opt(ed)?in(to)?";
const YES_WITH_EMAIL = /^(|subscriber|subscription|permission|allow(s|ed)?|(can)?receives?|okto)$/;
const NO =
  "unsub(scribed?)?(from)?(all)?|opt(ed)?out(of)?(all)?|bl[ao]ck?list(ed)?|donot(contact|send)?|suppress(ed|ions?)|" +
  "(hard)?bounced?|cleaned|(spam)?complain(ed|t)|markedasspam|abgemeldet|desabonne|desinscrit";
const NO_WITH_EMAIL = /^(no|non|disabled|blocked|invalid(address)?|(address)?quarantined)$/;
const WHEN = "at|on|date|time|timestamp|datetime";

const KNOWN_YES = new RegExp(`^(${YES})$`);
const KNOWN_NO = new RegExp(`^(${NO})$`);
const WHEN_YES = new RegExp(`^((${YES}|confirm(ed)?|subscribe)(${WHEN})|date(${YES}))$`);
const WHEN_OR_WHY_NO = new RegExp(`^((${NO})(${WHEN}|reasons?|type)|date(${NO})|suppressions?)$`);

const HINTS_AT_NO =
  /unsub|opt(ed)?out|^donot|bl[ao]ck?list|blocked|suppress|bounce|complain|spam|^dn[cem]$|abmeld|abgemeld|sperr|desabon|desinscri|отпис|配信停止|退订|수신거부/;
const HINTS_AT_CONSENT =
  /consen[st]|opt(ed)?in|subscribed|permission|marketing|marketable|^(email)?confirmed$|mailable|contactable|newsletter|mailing(list)?$|gdpr|dsgvo|rgpd|einwillig|zustimm|werbung|abonn|suscri|iscri|toestemming|nieuwsbrief|boletin|infolettre|zgod|souhlas|samty|nyhetsbrev|nyhedsbrev|соглас|рассылк|подпис|メルマガ|メール配信|同意|订阅|수신동의|(accepts?|allows?|wants?|receives?|send|can|okto|no)(email|mail|promo|offers|news)|email(ok|able|allowed|enabled|pref|updates|offers|promo)/;
const OTHER_CHANNEL =
  /sms|textmessage|whatsapp|push|phone|call|fax|postal|directmail|track|cookie|terms|photo|download|transactional/;
/** A detail of someone's consent, or a statistic, and not the consent itself. */
const DETAIL =
  /(source|method|details?|ip|ipaddress|url|link|token|id|name|title|version|level|count|rate|score|channel|medium|campaign|other|opened|clicked|replied|delivered|(?<!con)sent|update|updated)$|^(soft|unsubreason$|marketingcontactstatussource|marketingemailsbounced)/;
const DATED = /(at|date|time|timestamp)$|^(last|first)/;
const STATUS =
  /^(e?mail|member|contact|subscriber|list)?(status|statut|statuscode)$|^(email|subscriber)state$|^subscri(ber|ption)$|^статус$|^ステータス$/;
/** These are also the part of an address. */
const STATE = /^(state|estado|stato|etat)$/;

const isStatusHeader = (name: string): boolean => STATUS.test(name) || STATE.test(name);

function knownTarget(name: string): ColumnTarget | undefined {
  const isSms = name.search(SMS) >= 0;
  const core = name.replace(SMS, "").replace(FILLER, "");
  if (isSms) {
    if (name.includes("email")) return KNOWN_YES.test(core) || KNOWN_NO.test(core) ? "unsure" : undefined;
    if (KNOWN_YES.test(core) || /^(subscriber|subscription)$/.test(core)) return "smsConsent";
    return KNOWN_NO.test(core) || (WHEN_OR_WHY_NO.test(core) && !/reason|type/.test(core)) ? "smsOptOut" : undefined;
  }
  const namesEmail = /email|marketing|newsletter/.test(name);
  if (WHEN_OR_WHY_NO.test(core)) return name === "unsubreason" ? undefined : "suppression";
  if (name === "marketingemailsbounced") return undefined;
  if (KNOWN_NO.test(core) || (namesEmail && NO_WITH_EMAIL.test(core) && name !== "emailno")) return "optOut";
  if (WHEN_YES.test(core)) return "consentAt";
  if (KNOWN_YES.test(core) || /^(subscriptionstatus|marketingcontact(status)?|(hs)?marketablestatus)$/.test(name))
    return "consent";
  const isBare = core === "" && !/newsletter|marketing(status|state)|emailmarketing/.test(name);
  return namesEmail && !isBare && YES_WITH_EMAIL.test(core) ? "consent" : undefined;
}

/** Whether the statuses are all words for consent, one of which is plainly about email. */
function holdsConsent(values: string[], source: string | null): boolean {
  if (source === "Kit" || source === "Constant Contact" || values.some(plainConsentWord)) return true;
  return values.every(consentWord) && values.some((value) => /pending|unconfirmed|junk|transactional/i.test(value));
}

/** What a column has to do with consent, by its header and its first values. */
export function recogniseConsent(header: string, sample: string[], source: string | null): ColumnTarget | undefined {
  const name = toWord(header.slice(0, 200));
  const values = [...new Set(sample)].filter((value) => !isBlank(value));
  if (values.length > 0 && values.every(toEmailAddress)) return undefined;
  if (STATE.test(name) && values.every((value) => (consentWord(value) ?? "unknown") === "unknown")) return undefined;
  if (isStatusHeader(name)) return holdsConsent(values, source) ? "consent" : "unsure";

  const known = knownTarget(name.replace(/(yesno|yn|truefalse)$/, ""));
  // MailerLite's "Subscribed" is a date.
  if (known) return known === "consent" && values.length > 0 && values.every(isDate) ? "consentAt" : known;
  if ((OTHER_CHANNEL.test(name) && !/email|newsletter/.test(name)) || DETAIL.test(name)) return undefined;
  // Klaviyo's says how someone subscribed, and "false" is no refusal.
  if (source === "Klaviyo" && name.includes("doubleoptin")) return undefined;
  const hints = HINTS_AT_NO.test(name) || (HINTS_AT_CONSENT.test(name) && !DATED.test(name));
  return hints || values.some((value) => isRefusal(plainConsentWord(value))) ? "unsure" : undefined;
}

/** In a file of orders, a status or a subscription is the order's. */
export function recogniseBuyerConsent(header: string, sample: string[]): ColumnTarget | undefined {
  const name = toWord(header.slice(0, 200));
  return isStatusHeader(name) || name.startsWith("subscription") ? undefined : recogniseConsent(header, sample, null);
}

/** Whether a value of an `unsure` column could mean that someone must not be emailed. */
export function mayRefuseEmail(name: string, text: string): boolean {
  if (isStatusHeader(name)) return consentWord(text) !== "subscribed" && !otherStatusWord(text);
  return !HINTS_AT_NO.test(name) || (readYesOrNo(text) !== false && text !== "[]");
}
