import { fromCsvCell } from "@/server/platform";

/** Trims and normalises a cell, and removes spreadsheet text escapes: `'0123` and `="0123"` both become `0123`. */
export function cleanCell(cell: string): string {
  const text = /[^ -~]/.test(cell)
    ? cell.replaceAll("\0", "").replaceAll("\u00a0", " ").normalize().trim()
    : cell.trim();
  if (text.startsWith("'")) return /^'\d[\d ()-]*$/.test(text) ? text.slice(1) : fromCsvCell(text);
  return text.startsWith('="') ? text.replace(/^="([^"]*)"$/, "$1") : text;
}

/** What spreadsheets and databases write where there is no value. */
const isPlaceholder = (text: string): boolean =>
  /^(#?n\/a|nan|nat|\(?null\)?|nil|none|undefined|\\n|\((blank|empty)\)|[-–—]+|#(ref|value|div\/0|num|null)!|#name\?)$/i.test(
    text,
  );

/** Whether a cell holds nothing, in any of the ways to write that. MySQL has a date for it. */
export const isBlank = (text: string): boolean => text === "" || isPlaceholder(text) || text.startsWith("0000-00-00");

/** What shops write in place of a customer's id or address when they have none. */
export const isNobody = (text: string): boolean =>
  isPlaceholder(text) ||
  /^(0+|-1|\?+|n\.?a\.?|false|unknown|not ?set|no ?e-?mail|anon(ymous)?|(guest|walk.?in)( ?(customer|user|checkout))?|gast|invité|invitado|ospite|deleted)$/i.test(
    text,
  );

/** Removes the decimals that a numeric column adds to an id: `17850.0` becomes `17850`. */
export const readId = (text: string): string => (isPlaceholder(text) ? "" : text.replace(/^(\d+)[.,]0+$/, "$1"));

export function readCustomerId(text: string): string {
  const id = readId(text);
  return isNobody(id) ? "" : id;
}

/** Detects a long id that a spreadsheet has rounded, such as `5.12346E+12`. It is no longer unique. */
export const isRoundedId = (text: string): boolean => /^\d([.,]\d+)?e\+\d+$/i.test(text);

export function readYesOrNo(text: string): boolean | undefined {
  if (/^(y|yes|t|true|1([.,]0)?|x|on|ja|wahr|oui|vrai|s[ií]|sim|tak|да|はい|是|[✓✔✅])$/i.test(text)) return true;
  return /^(n|no|f|false|0([.,]0)?|off|nein|falsch|non|faux|não|nee|nej|nie|нет|いいえ|否|[✗✘❌])$/i.test(text)
    ? false
    : undefined;
}

/**
 * Mailchimp quotes each tag. Google joins tags with ` ::: ` and starts its built-in ones with `* `; those are dropped.
 */
export function readTags(text: string): string[] {
  return (text.replaceAll(":::", ",").match(/\s*"[^"]*"|[^,;|]+/g) ?? [])
    .map((tag) =>
      tag
        .trim()
        .replace(/^"(.*)"$/, "$1")
        .trim(),
    )
    .filter((tag) => tag !== "" && !tag.startsWith("* "));
}

/** Google Contacts joins multiple values with `:::`. This returns the first. */
export const firstValue = (text: string): string => text.split(":::")[0]?.trim() ?? "";
