/** "1 order", "3 orders". */
export function pluralise(count: number, noun: string): string {
  // `toLocaleString` is slow, and changes nothing in a small whole number.
  const digits = Number.isInteger(count) && count > 0 && count < 1_000 ? count : count.toLocaleString("en");
  return `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b or c", shortened past four. */
export function formatList(words: readonly string[], joiner: "and" | "or"): string {
  const shown = words.length > 4 ? [...words.slice(0, 3), `${words.length - 3} more`] : words;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${joiner} ${shown.at(-1)}`;
}

export function truncateText(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A value as it reads inside a sentence. */
export function quoteValue(value: unknown): string {
  if (value === undefined || value === null) return "not set";
  return typeof value === "string" ? `“${truncateText(value)}”` : truncateText(JSON.stringify(value));
}

/** `firstName` and `first_name` become "first name". */
export function humaniseKey(key: string): string {
  return key
    .replace(/([a-z0-9])([A-Z])/g, "$1 $2")
    .replace(/[_.]+/g, " ")
    .toLowerCase();
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "Hello {{ contact.firstName | default: 'there' }}" reads "Hello [first name]" on a card. */
export function withPlaceholderNames(text: string): string {
  return text
    .replace(
      /\{\{(?=[^{}]*\}\})-?\s*(?:contact\.(?:attributes\.)?|trigger\.(?:body\.)?|variables\.)?([\w.]*)[^{}]*\}\}/g,
      (_all, path: string) => `[${humaniseKey(path) || "a value"}]`,
    )
    .replace(/\{%[^%]*%\}/g, "");
}

export function withoutBraces(expression: string): string {
  return truncateText(expression.replace(/\{\{ ?| ?\}\}/g, ""));
}
