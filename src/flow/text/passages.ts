import { escapeHtml } from "./escape-html";

/** A span of a message's visible text, with its offsets in the HTML (or in the body of a plain-text message). */
export interface Passage {
  start: number;
  end: number;
  text: string;
}

/** Replaces passages with new text. `replacements` is keyed by passage index. In HTML, the new text is escaped. */
export function replacePassages(
  body: string,
  isHtml: boolean,
  passages: Passage[],
  replacements: ReadonlyMap<number, string>,
): string {
  let result = "";
  let copiedTo = 0;
  passages.forEach(({ start, end }, position) => {
    const text = replacements.get(position);
    if (text === undefined) return;
    result += body.slice(copiedTo, start) + (isHtml ? escapeHtml(text).replace(/\r?\n/g, "<br>") : text);
    copiedTo = end;
  });
  return result + body.slice(copiedTo);
}
