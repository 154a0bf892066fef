import { vocabulary } from "../words";

/** What a cell says. `unknown` also stands in the way of the import's default, and `nothing` does not. */
export type ConsentMeaning =
  "subscribed" | "never-subscribed" | "unsubscribed" | "bounce" | "complaint" | "unknown" | "nothing";

/** Words that are about email wherever they stand. */
export const plainConsentWord = vocabulary({
  subscribed: `subscribed subscribe opt-in opted-in abonniert abonné abonnée suscrito suscrita iscritto iscritta
    inscrito inscrita geabonneerd подписан подписана 購読中 已订阅`,
  "never-subscribed": `never-subscribed not-subscribed non-subscribed non-subscriber not-opted-in no-consent
    non-marketing non-marketing-contact no-permission no-permission-set no-permissions-set nicht-abonniert non-abonné
    no-suscrito non-iscritto não-inscrito`,
  unsubscribed: `unsubscribed unsubscribe unsub opt-out opted-out do-not-email do-not-contact do-not-mail suppressed
    user-suppressed manually-suppressed blocklisted blacklisted abgemeldet abbestellt ausgetragen désabonné désabonnée
    désinscrit désinscrite desuscrito dado-de-baja disiscritto descadastrado uitgeschreven afgemeld avregistrerad
    afmeldt wypisany отписан отписался 配信停止 退订 已退订 수신거부`,
  bounce: "bounced hard-bounce hard-bounced cleaned undeliverable invalid-email unzustellbar",
  complaint: "complained spam-complaint spam-report marked-as-spam",
});

/** Words that are about email only in a column that is. */
const contextualConsentWord = vocabulary({
  subscribed: `active confirmed granted accepted agreed consented allowed enabled express explicit implied implicit
    permitted single-opt-in confirmed-opt-in double-opt-in aktiv angemeldet bestätigt actif activo attivo ativo actief`,
  "never-subscribed": `pending unconfirmed not-confirmed pending-confirmation awaiting-confirmation confirmation-pending
    transactional inactive never none not-set denied declined refused archived temporary-hold unbestätigt ausstehend
    inaktiv en-attente non-confirmé inactif pendiente inactivo pendente in-attesa`,
  unsubscribed: "cancelled canceled removed deleted redacted revoked withdrawn blocked disabled stop gesperrt baja",
  bounce: "bounce invalid",
  complaint: "complaint spam junk abuse",
  unknown: "unknown",
  nothing: "marketing-contact not-suppressed soft-bounce",
});

export const consentWord = (text: string): ConsentMeaning | undefined =>
  plainConsentWord(text) ?? contextualConsentWord(text);

/** What a column named only "Status" holds when it is about something other than email. */
export const otherStatusWord = vocabulary({
  other: `lead prospect customer client member subscriber user guest partner contact opportunity qualified contacted new
    open won lost returning regular repeat vip premium basic standard pro plus free paid trial monthly annual yearly bronze silver gold platinum
    hot warm cold valid verified deliverable ok approved registered married single student kunde`,
});

export const isRefusal = (meaning: ConsentMeaning | undefined): boolean =>
  meaning === "never-subscribed" || meaning === "unsubscribed" || meaning === "bounce" || meaning === "complaint";

const CHANNEL = /^(e?mails?|sms|whatsapp|push|web|mobile|directmail|transactional|marketing|campaigns?)+$/;

/** The channels for marketing that a list names, as in Brevo's `['email_marketing'|'sms_marketing']`. */
export function channelsIn(text: string): ("email" | "sms")[] | undefined {
  const items = text.toLowerCase().replace(/[[\]'"_ -]/g, "");
  const names = items.split(/[,;|]/).filter(Boolean);
  const isList = text.startsWith("[") || /e-?mail|sms/i.test(text);
  if (!isList || !names.every((name) => CHANNEL.test(name))) return undefined;
  const forMarketing = names.filter((name) => !name.includes("transactional"));
  return (["email", "sms"] as const).filter((channel) => forMarketing.some((name) => name.includes(channel)));
}
