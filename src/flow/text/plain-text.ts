import { compile } from "html-to-text";
import { Parser } from "htmlparser2";

const toPlainText = compile({
  wordwrap: false,
  selectors: [
    { selector: "img", format: "skip" },
    { selector: "[data-preview-text]", format: "skip" },
    { selector: "a", options: { hideLinkHrefIfSameAsText: true } },
    { selector: "tr", format: "block", options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
    { selector: "td", format: "inlineSurround", options: { suffix: " " } },
    ...["h1", "h2", "h3", "h4", "h5", "h6"].map((selector) => ({ selector, options: { uppercase: false } })),
  ],
});

/** Tables that are there only for layout leave runs of empty lines. */
function collapseBlankLines(text: string): string {
  const lines = text.split("\n").map((line) => line.trimEnd());
  return lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

const MAX_HTML_DEPTH = 1_000;
const MAX_INDENTS = 20;
const INDENTING = new Set(["blockquote", "ul", "ol"]);

/**
 * Limits nesting, because the plain-text converter recurses and rewrites each line once per enclosing list or quote.
 */
function checkDepth(html: string): void {
  const hasMore = (tag: string | RegExp, count: number): boolean => html.split(tag, count + 2).length > count + 1;
  if (!hasMore("<", MAX_HTML_DEPTH) && !hasMore(/<(?:blockquote|ul|ol)/i, MAX_INDENTS)) return;
  let [depth, indents] = [0, 0];
  const move = (name: string, by: number): void => {
    depth += by;
    if (INDENTING.has(name)) indents += by;
    if (depth > MAX_HTML_DEPTH) throw new Error(`HTML can nest ${MAX_HTML_DEPTH.toLocaleString("en")} levels at most`);
    if (indents > MAX_INDENTS) throw new Error(`lists and quotations can nest ${MAX_INDENTS} levels at most`);
  };
  new Parser({ onopentagname: (name) => move(name, 1), onclosetag: (name) => move(name, -1) }).end(html);
}

export function plainTextOf(html: string): string {
  checkDepth(html);
  return collapseBlankLines(toPlainText(html));
}
