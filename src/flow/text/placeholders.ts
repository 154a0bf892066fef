import { LRUCache } from "lru-cache";
import type { JsonObject } from "../json";
import { compileExpression, type Expression } from "./expression";
import { joinText, toText } from "./expression-operators";
import { liquidReads, renderLiquid } from "./liquid";
import { FixedText, Place } from "./place";
import { URL_FILTERS } from "./url-parts";

const MAX_PLACEHOLDERS = 200;
// Matches a quoted string. The first alternative skips stray escaped quotes, each of which would otherwise rescan an
// unclosed string to its end (quadratic time).
const QUOTED = /\\["'\\]|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/.source;
const CLOSING = new RegExp(`${QUOTED}|(\\}\\})`, "gs");
const BRACES_OUTSIDE_QUOTES = new RegExp(`${QUOTED}|\\{\\{|\\}\\}`, "gs");
const QUOTED_OR_OR = new RegExp(`${QUOTED}|\\|\\|`, "gs");
const ENCODING_FILTER = new RegExp(`(?<!\\|)\\|\\s*(${URL_FILTERS.join("|")}|raw)\\b`);

/** `encodedBy` is the filter with which its author has decided how it is written in a URL. */
type Placeholder = Expression & { encodedBy?: string };
type Part = FixedText | Placeholder;

export function hasPlaceholder(text: string): boolean {
  return text.includes("{{");
}

function compileInner(source: string): Placeholder {
  // A single bar is a Liquid filter, so `{{ name | default: "there" }}` reads the same in a setting as in a message.
  if (!source.replace(QUOTED_OR_OR, "").includes("|")) return compileExpression(source);
  const template = `{{${source}}}`;
  return {
    reads: liquidReads(template),
    evaluate: (variables) => renderLiquid(template, variables, "text").text,
    encodedBy: ENCODING_FILTER.exec(source)?.[1],
  };
}

function findClosing(source: string, from: number): number {
  for (const match of source.slice(from).matchAll(CLOSING)) if (match[1]) return from + match.index;
  throw new Error("a {{ has no closing }}");
}

function splitText(source: string): Part[] {
  const parts: Part[] = [];
  let position = 0;
  for (let open = source.indexOf("{{"); open !== -1; open = source.indexOf("{{", position)) {
    if (parts.length >= 2 * MAX_PLACEHOLDERS)
      throw new Error(`a setting can hold ${MAX_PLACEHOLDERS} expressions at most`);
    const close = findClosing(source, open + 2);
    parts.push(new FixedText(source.slice(position, open)), compileInner(source.slice(open + 2, close)));
    position = close + 2;
  }
  return [...parts, new FixedText(source.slice(position))];
}

/** Given the place where the text starts, it encodes the values that land in a URL. */
function joinParts(parts: Part[], start?: Place): Expression {
  function* values(variables: JsonObject): Generator<string> {
    let place = start;
    for (const part of parts) {
      if (part instanceof FixedText) {
        place &&= part.placeAfter(place);
        yield part.text;
      } else {
        const value = toText(part.evaluate(variables));
        const text = place ? place.encode(value, part.encodedBy) : value;
        place = place?.afterValue(text);
        yield text;
      }
    }
  }
  return {
    reads: parts.flatMap((part) => (part instanceof FixedText ? [] : part.reads)),
    evaluate: (variables) => joinText(values(variables)),
  };
}

/**
 * Text with `{{ expressions }}`. A lone expression keeps its type; anything else gives text, with values encoded where
 * they land in a link. With `isUrl`, all of the text is one. Throws on bad syntax.
 */
export function compileText(source: string, isUrl = false): Expression {
  const parts = splitText(source);
  const [lone, ...others] = parts.filter((part) => !(part instanceof FixedText) || part.text.trim() !== "");
  if (lone && !(lone instanceof FixedText) && others.length === 0) return lone;
  return joinParts(parts, isUrl ? Place.inAddress : Place.inText);
}

const conditions = new LRUCache<string, Expression>({
  max: 2_000,
  memoMethod: (source) =>
    compileExpression(
      source.replace(BRACES_OUTSIDE_QUOTES, (found) => (found === "{{" ? "(" : found === "}}" ? ")" : found)),
      (text) => joinParts(splitText(text)),
    ),
});

/**
 * Compiles a condition such as `{{ order.total }} > 100`. Braces act as parentheses. Values are never spliced into the
 * source, so they cannot inject code.
 */
export function compileCondition(source: string): Expression {
  return conditions.memo(source);
}
