// Follows text through the parts of a URL, and encodes a value for the part that it lands in.
import { storableText } from "../json";

/**
 * Where the text so far has stopped. `root` is just after the path's first slash and `segment` after a later one,
 * `name` is where a parameter's name goes, and `value` is just after its `=`. A fragment is read like a query.
 */
export type UrlPart =
  | "none"
  | "start"
  | "opaque"
  | "recipient"
  | "mail-name"
  | "mail-value"
  | "host"
  | "root"
  | "segment"
  | "in-segment"
  | "name"
  | "value"
  | "in-value";

function afterCharacter(part: UrlPart, character: string): UrlPart {
  if (part === "name" || part === "value" || part === "in-value") {
    if (character === "&" || character === "#") return "name";
    if (character === "=") return "value";
    return part === "name" ? part : "in-value";
  }
  if (part === "recipient") return character === "?" ? "mail-name" : part;
  if (part === "mail-name") return character === "=" ? "mail-value" : part;
  if (part === "mail-value") return character === "&" ? "mail-name" : part;
  if (character === "?" || character === "#" || (character === "&" && part === "host")) return "name";
  if (part === "host") return character === "/" ? "root" : part;
  return character === "/" ? "segment" : "in-segment";
}

const OPENINGS: [RegExp, UrlPart][] = [
  [/^(https?|s)?:?$/i, "start"],
  [/^(mailto|tel|sms):/i, "recipient"],
  [/^(data|cid):/i, "opaque"],
  [/^([a-z][\w+.-]*)?:?\/\//i, "host"],
  [/^(?=\/)/, "host"],
];

/** The part reached after more of an address, such as an `href`, in which every character belongs to the URL. */
export function afterAddress(from: UrlPart, text: string): UrlPart {
  let [part, rest] = [from, text];
  if (part === "start") {
    rest = rest.trimStart();
    const [opening, opened] = OPENINGS.find(([pattern]) => pattern.test(rest)) ?? [/^/, "segment"];
    [part, rest] = [opened, rest.replace(opening, "")];
  }
  if (part !== "opaque") for (const character of rest) part = afterCharacter(part, character);
  return part;
}

/** A quote or bracket ends a link unless more of a URL follows it. So does Chinese and Japanese punctuation. */
const LINK_END = /[\s<>"`“”«»\u3000-\u303f\uff00-\uffef]|['’)\]](?![\w&%/?=#[\]-])/g;
/** What shows that a word is a link: a scheme, a domain with a path, or a query. */
const LINK_START = /(mailto:)|:\/\/|[a-z\d]\.[a-z]{2,24}(?=\/)|(?=\?[\w.[\]%-]{1,100}=)/i;

function afterWord(word: string): UrlPart {
  const start = LINK_START.exec(word);
  return start ? afterAddress(start[1] ? "recipient" : "host", word.slice(start.index + start[0].length)) : "none";
}

/** The part reached after more running text, in which a link is one word among others. */
export function afterProse(from: UrlPart, text: string): UrlPart {
  let wordStart = 0;
  for (const { index } of text.matchAll(LINK_END)) wordStart = index + 1;
  const word = text.slice(wordStart);
  const part = wordStart === 0 && from !== "none" ? afterAddress(from, word) : afterWord(word);
  return part === "in-segment" && /[,;|]$/.test(word) ? "none" : part;
}

/** Whether text starts like a query that has no `?` yet, such as `email=`. */
export const startsQuery = (text: string): boolean => /^&?[\w.[\]-]+=(?!["'])/.test(text);

/** Whether a value in running text comes after the link that it touches, and is no part of it. */
export function followsLink(part: UrlPart, value: string): boolean {
  if (part === "host") return !/^[/?]/.test(value);
  return (part === "in-segment" || part === "in-value") && /^(\s|https?:\/\/)/i.test(value);
}

const UNRESERVED = /^[\w.~-]*$/;
const WHOLE_URL = /^https?:\/\/\S/i;
const WHOLE_QUERY = /^[?&]?[\w.[\]%-]+=/;
const PATH_AND_QUERY = /^[\w.~%/-]*\?[\w.[\]%-]+=/;
const GOES_UP = /(^|\/)(\.|%2e){2}([/?]|$)/i;

/** `encodeURIComponent` leaves `!'()*`, at which a mail or phone app may end a link. */
const encode = (text: string): string =>
  encodeURIComponent(storableText(text)).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** For text that is already URL syntax. A browser drops its line breaks, and a space would end it in plain text. */
const keepWhole = (text: string): string =>
  text
    .trim()
    .replace(/[\t\n\r]/g, "")
    .replaceAll(" ", "%20");

/** True for `ann%40example.com`, which only an encoder writes, and false for `50% off` and `100%41`. */
function looksEncoded(text: string): boolean {
  if (!text.includes("%") || /[^\w.~!*'()+@,%-]|%(3\d|[46][1-9a-f]|[57][\da])/i.test(text)) return false;
  try {
    return decodeURIComponent(text) !== text;
  } catch {
    return false;
  }
}

/** Whether the value is itself the rest of the URL, such as a query, and not data for this one part. */
function isUrlSyntax(part: UrlPart, value: string): boolean {
  if (part === "value" || part === "mail-value") return false;
  if (part === "name" || part === "mail-name") return WHOLE_QUERY.test(value);
  if (part === "in-value") return value.startsWith("&") && WHOLE_QUERY.test(value);
  if (WHOLE_URL.test(value) || (value.startsWith("?") && WHOLE_QUERY.test(value))) return true;
  return takesPath(part, value) && PATH_AND_QUERY.test(value);
}

/** Whether the value is a path of several segments, as in `https://shop.example/{{ path }}`. */
const takesPath = (part: UrlPart, value: string): boolean =>
  (part === "root" || part === "name" || (part === "in-segment" && value.startsWith("/"))) && !GOES_UP.test(value);

export const URL_FILTERS = ["url_encode", "cgi_escape", "uri_escape"];
/** The filters that write a space as `+`, and the only parts in which that is read as one. */
const WRITE_PLUS = ["url_encode", "cgi_escape"];
const READ_PLUS: UrlPart[] = ["name", "value", "in-value"];

/** `encodedBy` names the filter, such as `url_encode`, that has already encoded the value. */
export function encodeForPart(part: UrlPart, value: string, encodedBy: string | undefined): string {
  if (part === "none" || part === "opaque" || UNRESERVED.test(value)) return value;
  if (part === "start" || part === "host") return keepWhole(value);
  if (encodedBy && WRITE_PLUS.includes(encodedBy) && !READ_PLUS.includes(part))
    return keepWhole(value).replaceAll("+", "%20");
  if (encodedBy || isUrlSyntax(part, value)) return keepWhole(value);
  if (part === "recipient") return looksEncoded(value) ? value : value.replace(/[^@,+]+/g, encode);
  if (takesPath(part, value))
    return value.replace(/[^/]+/g, (segment) => (looksEncoded(segment) ? segment : encode(segment)));
  return looksEncoded(value) ? value : encode(value);
}

/** Whether text is a URL that stops where a parameter's value goes, so that a variable joined to it is that value. */
export const awaitsValue = (text: unknown): boolean =>
  typeof text === "string" && text.endsWith("=") && /^(https?:\/\/|mailto:)[^\s?]*\?\S*$/i.test(text);
