import { diffArrays } from "diff";
import { decodeHTMLAttribute } from "entities";
import { Parser } from "htmlparser2";
import { findLinks } from "@/flow/text/find-links";

/** A diff's cost is quadratic in its edits. Past this limit, everything from the first change to the last is marked. */
const MAX_EDITS = 1_500;
/** A time limit too, because in long, repetitive text each edit costs a pass over the whole text. */
const MAX_DIFF_MS = 2_000;
const INVISIBLE_TAGS = new Set(["style", "script", "title", "textarea"]);

export interface DiffPart {
  text: string;
  changed: boolean;
}

type Range = [start: number, end: number];

interface Word {
  text: string;
  range: Range;
}

function wordsIn(text: string, [start, end]: Range = [0, text.length]): Word[] {
  return [...text.slice(start, end).matchAll(/\S+/g)].map(({ 0: word, index }) => ({
    text: word,
    range: [start + index, start + index + word.length],
  }));
}

/** Returns the removed words and the added words. */
function differingWords(before: Word[], after: Word[]): [Word[], Word[]] {
  const changes = diffArrays(
    before.map(({ text }) => text),
    after.map(({ text }) => text),
    { maxEditLength: MAX_EDITS, timeout: MAX_DIFF_MS },
  );
  if (!changes) {
    const shortest = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shortest && before[head]?.text === after[head]?.text) head++;
    while (head + tail < shortest && before.at(-1 - tail)?.text === after.at(-1 - tail)?.text) tail++;
    return [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
  }
  const [removedWords, addedWords]: [Word[], Word[]] = [[], []];
  let [from, to] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (removed) removedWords.push(...before.slice(from, from + count));
    if (added) addedWords.push(...after.slice(to, to + count));
    if (!added) from += count;
    if (!removed) to += count;
  }
  return [removedWords, addedWords];
}

/**
 * Splits text into changed and unchanged parts. Changed words merge only across whitespace, so a changed part never
 * contains a tag.
 */
function split(text: string, changed: Word[]): DiffPart[] {
  const parts: DiffPart[] = [];
  let at = 0;
  for (const { range, text: word } of changed) {
    const [between, last] = [text.slice(at, range[0]), parts.at(-1)];
    if (last && !between.trim()) last.text += between + word;
    else parts.push({ text: between, changed: false }, { text: word, changed: true });
    at = range[1];
  }
  return [...parts, { text: text.slice(at), changed: false }].filter((part) => part.text);
}

/** Splits both texts into parts, flagging the words removed from `before` and those added to `after`. */
export function markText(before: string, after: string): [DiffPart[], DiffPart[]] {
  const [removedWords, addedWords] = differingWords(wordsIn(before), wordsIn(after));
  return [split(before, removedWords), split(after, addedWords)];
}

/** Extracts the visible words, and the URLs of links and images. */
function readHtml(html: string): { words: Word[]; addresses: Set<string> } {
  const texts: Range[] = [];
  const addresses = new Set(findLinks(html).flatMap(({ url }) => url || []));
  let invisibleDepth = 0;
  const parser: Parser = new Parser(
    {
      onopentag(name, { href, src, background }) {
        if (INVISIBLE_TAGS.has(name)) invisibleDepth++;
        for (const address of [href, src, background]) if (address) addresses.add(decodeHTMLAttribute(address));
      },
      onclosetag: (name) => void (INVISIBLE_TAGS.has(name) && invisibleDepth--),
      ontext: (text) => void (invisibleDepth || texts.push([parser.endIndex + 1 - text.length, parser.endIndex + 1])),
    },
    { decodeEntities: false },
  );
  parser.end(html);
  return { words: texts.flatMap((range) => wordsIn(html, range)), addresses };
}

export interface MarkedHtml {
  html: string;
  /** Link and image URLs that the other version does not have. */
  addresses: string[];
}

/** Wraps changed parts in the tag. The styles are `!important`, so that the email's own CSS cannot hide a highlight. */
function wrap(parts: DiffPart[], tag: "ins" | "del"): string {
  const [background, line] = tag === "ins" ? ["#bbf7d0", "underline"] : ["#fecdd3", "line-through"];
  const style = ["display:inline", "color:#18181b", `background:${background}`, `text-decoration:${line}`]
    .map((rule) => `${rule}!important`)
    .join(";");
  return parts.map(({ text, changed }) => (changed ? `<${tag} style="${style}">${text}</${tag}>` : text)).join("");
}

/** Returns both emails, with removed words wrapped in `<del>` and added words in `<ins>`. */
export function markHtml(before: string, after: string): [MarkedHtml, MarkedHtml] {
  const [old, next] = [readHtml(before), readHtml(after)];
  const [removedWords, addedWords] = differingWords(old.words, next.words);
  const only = (one: Set<string>, other: Set<string>): string[] => [...one].filter((address) => !other.has(address));
  return [
    { html: wrap(split(before, removedWords), "del"), addresses: only(old.addresses, next.addresses) },
    { html: wrap(split(after, addedWords), "ins"), addresses: only(next.addresses, old.addresses) },
  ];
}
