import { escapeHtml } from "./escape-html";

/** A stretch of a message's words, and where it stands in the HTML, or in the text of a message that has none. */
export interface Passage {
  start: number;
  end: number;
  text: string;
}

/** Puts new words in place of passages, by their position. In HTML, what is typed stays text. */
export function replacePassages(
  body: string,
  isHtml: boolean,
  passages: Passage[],
  replacements: ReadonlyMap<number, string>,
): string {
  return passages.reduceRight((result, { start, end }, position) => {
    const text = replacements.get(position);
    if (text === undefined) return result;
    return result.slice(0, start) + (isHtml ? escapeHtml(text).replace(/\r?\n/g, "<br>") : text) + result.slice(end);
  }, body);
}
