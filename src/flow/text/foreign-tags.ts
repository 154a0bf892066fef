// Finds the merge tags of other email products, which would reach the reader as they stand.
import { decodeHTMLAttribute } from "entities";
import { truncateText } from "../format-text";
import { fixedTextOf } from "./liquid";

const MAX_NAMED = 10;

/** Names that make a tag of brackets that ordinary text has too. */
const NAME = "(?:(?:contact|subscriber|user|customer)[._:])?(?:(?:first|last|full|sur|f|l)[ _-]?name)";
const KNOWN = `(?:${NAME}|name|e-?mail(?:[ _]?address)?|unsub(?:scribe)?(?:[ _-]?(?:url|link|text))?|web(?:version|view)(?:_url|_text)?)`;

const SYNTAXES = [
  // Mailchimp, also as an editor encodes it in a link.
  /\*(?:\||%7C)[a-z][^|*\n]{0,100}?(?:\||%7C)\*/gi,
  // Salesforce Marketing Cloud and Pardot.
  /%%[a-z_=[][^%\n]{0,200}%%/gi,
  // ActiveCampaign and Mailgun. In `%C3%A9CLAIR%20`, both signs start an encoded byte.
  /(?<![\d%])%(?![\dA-Fa-f]{2}[\w|:.-]{0,80}%[\dA-Fa-f]{2})(?:[A-Z][A-Z\d_|:-]{2,80}|[A-Za-z]{2,40}[_.][\w.]{2,40})%/g,
  // Omnisend and Constant Contact.
  /(?<!CDATA)\[\[ ?[a-z_][^[\]\n]{0,100}\]\]/gi,
  // MailerLite, Salesforce, FreeMarker and Mautic.
  /(?:\{[$!]|\$\{|\{(?=(?:contactfield|leadfield|pagelink|assetlink|dynamiccontent)=))[a-z_][^{}\n]{0,100}\}/gi,
  // Campaign Monitor and Sendy, then MailPoet.
  /\[[a-z][\w ]{0,60}, ?fallback ?=[^[\]\n]{0,100}\]|\[(?:subscriber|link|newsletter):[a-z_][^[\]/\n]{0,100}\]/gi,
  // Zoho, Keap, Adobe Campaign and Emma.
  /\$\[[a-z][^[\]\n]{0,100}\]\$|~(?:contact|owner|company|link)\.[\w.]{1,60}~|<%=[^%\n]{1,100}%>|\[% ?[a-z][^%\n]{0,100}%\]/gi,
  new RegExp(
    [
      `%${KNOWN}%`,
      `(?<!\\{)\\{${KNOWN}\\}`,
      `##${KNOWN}##|@${NAME}@|<<${NAME}>>|«${NAME}»`,
      `(?<![\\w\\]])\\[(?:${NAME}|email)\\](?![(=])`,
      `(?<=href=["']?)\\[${KNOWN}\\]`,
      "<(?:unsubscribe|webversion|preferences|forwardtoafriend)>",
    ].join("|"),
    "gi",
  ),
];
const NEVER_SHOWN = /<(style|script)\b[^]*?(?:<\/\1|$)|<!--(?!\s*\[if|>)[^]*?(?:-->|$)/gi;

/** What to do instead, by the letters of the tag. The first match counts. */
const ADVICE: [RegExp, string][] = [
  [/^(if|else|end)/, "Write {% if … %}, {% else %} and {% endif %} instead"],
  [/unsub|optout|preferences|updateprofile/, "Remove it: every marketing email gets an unsubscribe link"],
  [/webv|archive|viewemail|browser|forward/, "Remove it: emails have no web version"],
  [/company|organi[sz]ation|(shop|store|list|account)name/, "Write {{ tenant.name }} instead"],
  [/(last|sur|family)name|(?<!ful)lname/, 'Write {{ contact.lastName | default: "" }} instead'],
  [/(first|full|given|f)name|^name/, 'Write {{ contact.firstName | default: "there" }} instead'],
  [/email/, "Write {{ contact.email }} instead"],
  [/phone|mobile/, 'Write {{ contact.phone | default: "" }} instead'],
  [/(list|sender)(address|info)/, "Remove it: every email gets the postal address in your brand settings"],
  [/^(current)?year/, 'Write {{ now | date: "%Y" }} instead'],
  [/^(current)?date|^today/, 'Write {{ now | date: "%-d %B %Y" }} instead'],
];

function adviceFor(tag: string): string {
  const letters = tag.toLowerCase().replace(/%7c|[^a-z]/g, "");
  return (
    ADVICE.find(([pattern]) => pattern.test(letters))?.[1] ??
    "Write a variable such as {{ contact.attributes.your_field }} instead, or remove it"
  );
}

/**
 * What is wrong with each such tag, to follow a name as in "The body has …". Text in `{% raw %}` is meant as written.
 * Throws on a syntax error.
 */
export function foreignTagComplaints(source: string): string[] {
  const text = decodeHTMLAttribute(fixedTextOf(source).join("\ufffc").replace(NEVER_SHOWN, " "));
  const tags = new Set<string>();
  // A tag is cut out once found, or `[[firstname]]` would be named again as `[firstname]`.
  SYNTAXES.reduce((rest, syntax) => rest.replace(syntax, (tag) => (tags.add(tag), " ")), text);
  return [...tags]
    .slice(0, MAX_NAMED)
    .map(
      (tag) =>
        `has “${truncateText(tag, 60)}”, a merge tag of another product, which would be sent as it stands. ${adviceFor(tag)}.`,
    );
}
